// Light transport against answers that can be worked out on paper.
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <tbb/task_arena.h>

#include "renderer/integrator/world_parts.h"
#include "tests/renderer/pictures.h"

namespace frond::test::light_test {

TEST(Light, APointLightFollowsItsAttenuationAndTheCosine) {
  const std::string light =
      "lights=[{type: point, position: [3, 4, 0], intensity: 20, attenuation: [1, 2, 3]}]";
  const double arriving = 20 / (1 + 2 * 5 + 3 * 25.0);
  EXPECT_NEAR(on_the_ground({light}), 0.5 * arriving * 0.8, 1e-4);
  EXPECT_NEAR(on_the_ground({light, "image.shading=classic"}), 0.5 * arriving, 1e-4);
}

TEST(Light, ALampOrASunWithASizeIsAsBrightAsAPoint) {
  EXPECT_NEAR(on_the_ground({"lights=[{type: point, position: [3, 4, 0], intensity: 25, radius: 1.5}]"}), 0.4,
              0.002);
  EXPECT_NEAR(on_the_ground({"lights=[{type: sun, elevation: 30, size: 20}]"}), 0.25, 0.002);
}

TEST(Light, ASphereHidesItsShareOfTheAmbientLightAndOfALamp) {
  const std::string ball = "objects.0.generator={center: [3, 4, 0], radius: 2}";
  // A cap of half angle a, seen at the cosine c, takes c sin^2 a of a diffuse surface's light.
  EXPECT_NEAR(on_the_ground({ball, "lights=[{type: ambient}]"}), 0.5 * (1 - 0.8 * 0.16), 0.002);
  EXPECT_EQ(on_the_ground({ball, "lights=[{type: point, position: [6, 8, 0], radius: 3}]"}), 0);
  EXPECT_NEAR(on_the_ground({ball, "lights=[{type: point, position: [6, 8, 0], radius: 5, intensity: 100}]"}),
              0.5 * 0.8 * (1 - 0.16 / 0.25), 0.002);
}

TEST(Light, OrbitTurnsALampAboutTheVerticalThroughLookAt) {
  const std::string ball = "objects.0.generator={center: [0, 2, -1.5], radius: 0.5}";
  const std::string light = "lights=[{type: point, position: [3, 4, 0], intensity: 25}]";
  EXPECT_NEAR(on_the_ground({ball, light, "lights.0.orbit=-90"}), 0.4, 1e-4);
  EXPECT_EQ(on_the_ground({ball, light, "lights.0.orbit=90"}), 0);
}

TEST(Light, FogMixesInTheBackgroundByDistance) {
  EXPECT_NEAR(on_the_ground({"lights=[{type: ambient}]", "background=[0, 2, 0]", "fog={half_distance: 6}"}),
              0.75 * 0.5 + 0.25 * 2, 1e-3);
}

TEST(Light, ARoofDarkensTheFogUnderIt) {
  const auto under_a_roof_of = [](double length) {
    return on_the_ground({"camera={position: [0, 2, 0], look_at: [0, 2, -1]}", "background=[0, 2, 0]",
                          "lights=[{type: sun, direction: [0, 1, 0]}]", "fog={half_distance: 6, shafts: 0.6}",
                          "objects.0.primitive=cube",
                          fmt::format("objects.0.generator={{min: [-1, 3, {}], max: [1, 4, 1]}}", -length)});
  };
  // The first s units of a ray hold the share s / (s + half_distance) of all its fog.
  for (const double length : {1.0, 4.0, 30.0}) {
    EXPECT_NEAR(under_a_roof_of(length), 2 * (1 - 0.6 * length / (length + 6)), 1e-3) << length;
  }
}

constexpr const char* kFurnace = R"(
image: {width: 16, height: 16, samples: 64, bounces: 400}
camera: {position: [1.3, 0.9, 2.3], look_at: [0, 0.2, 0], fov: 18}
lights: [{type: ambient}]
objects: [{ifs: sierpinski-tetrahedron, material: {color: [1, 1, 1]}}]
)";

TEST(SlowLight, AWhiteObjectVanishesInAFurnace) {
  for (const std::string depth : {"objects.0.depth=3", "objects.0.depth=20"}) {
    for (const std::string code : {"objects.0.ifs=sierpinski-tetrahedron", "objects.0.primitive=cube"}) {
      const Raster picture = picture_of(scene_from(kFurnace, {depth, code}));
      EXPECT_NEAR(mean_color(picture).y, 1, 0.002) << depth << code;
      for (const Color& pixel : picture.pixels) ASSERT_NEAR(pixel.y, 1, 0.05) << depth << code;
    }
    const Scene grey = scene_from(kFurnace, {depth, "objects.0.material.color=[0.5, 0.5, 0.5]"});
    EXPECT_LT(mean_color(picture_of(grey)).y, 0.85) << "the camera must see the object";
  }
}

TEST(SlowLight, ALampAtTheEyeLeavesNoSpeckleAtDepthTwentyOrFarFromTheOrigin) {
  const std::vector<std::string> common{
      "image={width: 64, height: 64, samples: 1, shading: classic, filter: none}", "background=[1, 1, 1]",
      "objects.0.depth=20"};
  for (const std::string x : {"0", "3000"}) {
    std::vector<std::string> overrides = common;
    overrides.push_back("objects.0.transform=[{translate: [" + x + ", 0, 0]}]");
    overrides.push_back(
        fmt::format("camera={{position: [{0}, 0.9, 2.3], look_at: [{0}, 0.2, 0], fov: 18}}", x));
    overrides.push_back("lights=[{type: point, position: [" + x + ", 0.9, 2.3], attenuation: [1, 0, 0]}]");
    const Raster picture = picture_of(scene_from(kFurnace, overrides));
    // All that the eye sees is lit, but for a ray that grazes a nearer leaf.
    EXPECT_GT(mean_color(picture).y, 0.999) << x;
    overrides.emplace_back("lights=[]");
    EXPECT_LT(mean_color(picture_of(scene_from(kFurnace, overrides))).y, 0.85)
        << x << ": the camera must see the object";
  }
}

constexpr const char* kGlossy = R"(
image: {width: 16, height: 16, samples: 1024, bounces: 2}
camera: {position: [1.3, 0.9, 2.3], look_at: [0, 0.1, 0], fov: 40}
lights:
  - {type: point, position: [-3, 3, 1], radius: 2, intensity: 12}
  - {type: sun, azimuth: 100, elevation: 50, size: 50}
ground: {material: {color: [0.5, 0.4, 0.3], specular: 1, roughness: 0.5}}
objects:
  - {ifs: sierpinski-tetrahedron, depth: 1, material: {color: [0.9, 0.6, 0.3], metal: 0.5, roughness: 0.5}}
  - {ifs: octahedron, depth: 1, transform: [{scale: 0.4}, {translate: [0.9, 0, 0.9]}], material: {translucency: 0.4}}
)";

void expect_strategies_agree(World world) {
  const Raster both = picture_of(world);
  for (const MisMode mis_mode : {MisMode::kLightsOnly, MisMode::kMaterialsOnly}) {
    world.mis_mode = mis_mode;
    const Raster one = picture_of(world);
    EXPECT_NE(one.pixels, both.pixels);
    EXPECT_NEAR(mean_color(one).y / mean_color(both).y, 1, 0.01);
    EXPECT_LT(block_difference(one, both, 4) / mean_color(both).y, 0.02);
  }
}

TEST(SlowLight, SamplingLampsAndSamplingMaterialsAgree) {
  expect_strategies_agree(make_world(compile_scene(scene_from(kGlossy))));
}

TEST(SlowLight, SamplingASkyImageAndSamplingMaterialsAgree) {
  Raster sky{16, 8};
  for (int i = 0; i < 16 * 8; ++i) sky.pixels.emplace_back(i % 16 < 4 && i / 16 < 3 ? 6.0f : 0.2f);
  Scene scene = scene_from(kGlossy, {"lights=[]", "sky=true"});
  expect_strategies_agree(make_world(compile_scene(scene), std::make_shared<const Raster>(sky)));
}

TEST(Light, TheClampOnlyTakesLightAway) {
  const std::string few = "image.samples=16";
  const Raster free = picture_of(scene_from(kGlossy, {few}));
  const Raster clamped = picture_of(scene_from(kGlossy, {few, "image.clamp=0.02"}));
  for (size_t i = 0; i < free.pixels.size(); ++i) ASSERT_LE(clamped.pixels[i].x, free.pixels[i].x);
  EXPECT_LT(mean_color(clamped).x, 0.99 * mean_color(free).x);
}

TEST(Pixels, AreTheSameForAnyNumberOfThreads) {
  const Scene scene =
      scene_from(kGlossy, {"image.samples=8", "objects.0.depth=9", "objects.1={ifs: fern-3d}"});
  const auto with = [&](int threads) {
    return tbb::task_arena(threads).execute([&] { return picture_of(scene); });
  };
  EXPECT_EQ(with(1).pixels, with(2).pixels);
}

TEST(Pixels, ASampleDoesNotDependOnTheOthersAskedFor) {
  const auto world = build_world(compile_scene(scene_from(kGlossy, {"objects.0.depth=9"})));
  for (int x = 0; x < 16; ++x) {
    std::array<Sample, 40> together;
    std::array<Sample, 7> other;
    sample_pixels(*world, std::array{PixelRun{15 - x, x, 3, other}, PixelRun{x, x, 0, together}});
    for (size_t i = 0; i + 3 < together.size(); i += 3) {
      std::array<Sample, 3> few;
      sample_pixels(*world, std::array{PixelRun{x, x, static_cast<int>(i), few}});
      for (size_t j = 0; j < few.size(); ++j)
        ASSERT_EQ(few[j].radiance, together[i + j].radiance) << x << ", " << i;
    }
  }
}

}  // namespace frond::test::light_test
