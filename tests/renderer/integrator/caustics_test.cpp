// Light that comes through glass and off mirrors, against optics and against plain path tracing.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "renderer/integrator/world_parts.h"
#include "tests/renderer/pictures.h"
#include "tests/support/folder.h"

namespace frond::test::caustics_test {

constexpr double kThroughPane = 0.96 / 1.04;  // head-on, with all its inner reflections

// A small patch of dark floor, seen from just above it, which sends next to nothing back to what is over it.
constexpr const char* kPatch = R"(
image: {width: 8, height: 8, samples: 64}
camera: {position: [0, 0.5, 0], look_at: [0, 0, 0], up: [0, 0, -1], fov: 20}
ground: {height: 0, material: {color: [0.01, 0.01, 0.01]}}
lights: [{type: point, position: [0, 4, 0], intensity: 1600}]
objects: [{ifs: menger, depth: 0, primitive: cube, generator: {min: [-1, 1, -1], max: [1, 2.5, 1]}, material: {glass: true}}]
)";

double patch_with(const std::vector<std::string>& overrides) {
  return mean_color(picture_of(scene_from(kPatch, overrides))).y;
}

Scene fault(const std::string& name, const std::vector<std::string>& overrides = {}) {
  return scene_from(contents_of(source_path("tests/faults") / (name + ".yaml")), overrides);
}

TEST(Caustics, ASlabBringsALampNearerByAThirdOfItsThickness) {
  // Nearer sides would mirror the lamp on to the patch.
  const std::string wide = "objects.0.generator={min: [-10, 1, -10], max: [10, 2.5, 10]}";
  const double expected = kThroughPane * 16 / (3.5 * 3.5);
  for (const std::string more :
       {"lights.0.radius=0", "lights.0.radius=0.1", "image.filter=box", "objects.0.material.dispersion=30",
        "camera={position: [0.1, 0.5, 0], look_at: [0, 0, 0], fov: 20, aperture: 0.02, focus: 0.3}",
        "camera={type: orthographic, position: [0.2, 0.5, 0], look_at: [0, 0, 0], height: 0.2}"})
    EXPECT_NEAR(patch_with({wide, more}) / expected, 1, 0.02) << more;
}

TEST(Caustics, AMirrorLightsTheFloorAsTheImageOfTheLampWould) {
  const std::vector<std::string> wall{"objects.0.generator={min: [1, 0, -2], max: [1.1, 4, 2]}",
                                      "objects.0.material={metal: true, roughness: 0, color: [1, 1, 1]}"};
  const auto with = [&](const std::string& light) {
    return patch_with({wall[0], wall[1], "lights=[" + light + "]"});
  };
  EXPECT_NEAR(with("{type: point, position: [0, 4, 0], intensity: 1600}"),
              1 + std::pow(4 / std::hypot(2, 4), 3), 0.02);
  EXPECT_NEAR(with("{type: sun, direction: [-1, 1, 0], intensity: 100}"), std::sqrt(2), 0.02);
  // A lamp that does not fade with distance does not fade by way of the mirror either.
  EXPECT_NEAR(with("{type: point, position: [0, 4, 0], intensity: 100, attenuation: [1, 0, 0]}"),
              1 + 4 / std::hypot(2, 4), 0.02);
}

TEST(Caustics, AMirrorGroundLightsWhatIsOverIt) {
  const Scene scene =
      scene_from(kPatch, {"ground.material={metal: true, roughness: 0, color: [1, 1, 1]}",
                          "camera.look_at=[0, 1, 0]", "objects.0.material={color: [0.01, 0.01, 0.01]}",
                          "lights=[{type: sun, direction: [-2, 1, 0], intensity: 100}]"});
  EXPECT_NEAR(mean_color(picture_of(scene)).y * std::hypot(2, 1), 1, 0.03);
}

TEST(Caustics, AreSeenThroughGlassToo) {
  // The camera looks through a second, thin pane, which takes its share of the light twice.
  const std::string thin =
      "objects=[{ifs: menger, depth: 0, primitive: cube, generator: {min: [-1, 1, -1], max: [1, 2.5, 1]}, "
      "material: {glass: true}}, {ifs: menger, depth: 0, primitive: cube, generator: {min: [-1, 0.2, -1], "
      "max: [1, 0.201, 1]}, material: {glass: true}}]";
  const double facing = 1 / (1 - std::pow(1 - kThroughPane, 2));  // what the two panes pass back and forth
  const double seen = patch_with({thin, "lights.0.position=[0, 400, 0]", "lights.0.intensity=16e6",
                                  "camera.position=[0.15, 0.5, 0]", "camera.fov=10"});
  EXPECT_NEAR(seen / (std::pow(kThroughPane, 3) * facing), 1, 0.03);
}

TEST(Caustics, TheSunLightsEveryPixelUnderAPaneAlike) {
  for (const Color& pixel : picture_of(fault("sun-through-pane")).pixels) ASSERT_NEAR(pixel.y, 0.093, 0.004);
}

TEST(Caustics, ALampInTintedGlassIsDimmedOnlyByTheGlassAroundIt) {
  const double expected = 0.1 * 0.96 * std::pow(0.25, 0.78);  // its light goes through 0.7 to 0.95 of glass
  EXPECT_NEAR(mean_color(picture_of(fault("lamp-in-glass", {"image.samples=64"}))).y / expected, 1, 0.05);
  // Seen from outside, along a radius.
  const Scene facing =
      fault("lamp-in-glass", {"image.samples=256", "camera.look_at=[0, 3, 0]", "camera.height=0.01"});
  EXPECT_NEAR(mean_color(picture_of(facing)).y / (9 / 0.09 / 2.25 * 0.96 * std::pow(0.25, 0.7)), 1, 0.03);
}

TEST(Caustics, ATransparentBackgroundShowsThroughGlassIfAsked) {
  const auto alpha_of = [](const Scene& scene) {
    double sum = 0;
    for (const Sample& pixel : mean_samples(*build_world(compile_scene(scene)))) sum += pixel.alpha;
    return sum / (scene.image.width * scene.image.height);
  };
  EXPECT_NEAR(alpha_of(fault("glass-alpha")), 1, 1e-5);
  EXPECT_NEAR(alpha_of(fault("glass-alpha", {"image.transparent_glass=true"})), 1 - kThroughPane, 0.005);
  EXPECT_NEAR(
      alpha_of(fault("glass-alpha",
                     {"image.transparent_glass=true",
                      "objects.0.material={glass: true, color: [0.5, 0.5, 0.5], absorption_distance: 0.1}"})),
      1 - 0.96 * 0.96 * 0.5, 0.005);
}

TEST(Caustics, ThickWhiteMistLosesNoLight) {
  EXPECT_NEAR(mean_color(picture_of(fault("thick-mist"))).y, 1, 0.005);
}

TEST(Caustics, CostNothingWithoutGlassOrAMirrorOrALamp) {
  const auto passes_of = [](const std::vector<std::string>& overrides) {
    return samples_per_pass(*build_world(compile_scene(scene_from(kPatch, overrides))));
  };
  EXPECT_GT(passes_of({}), 0);
  for (const std::string change : {"objects.0.material={metal: true}", "lights=[{type: ambient}]",
                                   "image.caustics=false", "image.shading=classic"})
    EXPECT_EQ(passes_of({change}), 0) << change;
}

// Under lights so large that paths from the camera find them by themselves, with no bias.
constexpr const char* kBroadLight = R"(
image: {width: 16, height: 12, samples: 512, bounces: 24, filter: box}
camera: {position: [0.9, 2.2, 2.6], look_at: [0.3, -0.2, 0], fov: 30}
lights: [{type: point, position: [-2.5, 2, 0], radius: 1.2, intensity: 8}, {type: sun, azimuth: 170, elevation: 50, size: 60}]
ground: {height: -0.51, material: {color: [0.5, 0.5, 0.5]}}
objects:
  - {ifs: menger, depth: 0, generator: {center: [0, 0, 0], radius: 0.5}, material: {glass: true}}
  - {ifs: menger, depth: 0, primitive: cube, generator: {min: [1, -0.5, -0.6], max: [1.2, 0.3, 0.6]}}
)";

TEST(SlowCaustics, NoPathIsLostOrCountedTwice) {
  for (const std::string change :
       {"image.seed=0", "mist={density: 0.3, top: 0.8}", "objects.0.material.roughness=0.3",
        "objects.0.material={metal: 0.6, roughness: 0}", "ground.material={specular: 1, roughness: 0}",
        "objects.1.material={glass: true}", "objects.1.material={translucency: 0.5}"}) {
    Scene scene = scene_from(kBroadLight, {change});
    const Raster both_ends = picture_of(scene);
    scene.image.caustics = Caustics::kFromCameraOnly;
    const Raster one_end = picture_of(scene);
    EXPECT_NEAR(mean_color(both_ends).y / mean_color(one_end).y, 1, 0.01) << change;
    EXPECT_LT(block_difference(both_ends, one_end, 4) / mean_color(one_end).y, 0.02) << change;
  }
}

// The share of the pixels that two seeds disagree about by more than half of white.
double speck_share(Scene scene) {
  const Raster first = picture_of(scene);
  scene.image.seed = 1;
  const Raster second = picture_of(scene);
  double specks = 0;
  for (size_t i = 0; i < first.pixels.size(); ++i)
    specks += std::abs(std::min(first.pixels[i].y, 1.0f) - std::min(second.pixels[i].y, 1.0f)) > 0.4f ? 1 : 0;
  return specks / static_cast<double>(first.pixels.size());
}

TEST(SlowCaustics, GlassUnderASmallSunSendsNoSpecksToTheFloor) {
  for (const double roughness : {0.0, 0.08, 0.3}) {
    Scene scene = scene_from(
        kBroadLight,
        {"image={width: 96, height: 96, samples: 32}",
         "lights=[{type: sun, direction: [-1, 0.7, 0], size: 2}]",
         "camera={type: orthographic, position: [0.75, 3, 0.1], look_at: [0.75, -0.5, 0], height: 0.48}",
         "ground.material.color=[0.05, 0.05, 0.05]",
         fmt::format("objects.0.material.roughness={}", roughness)});
    EXPECT_EQ(speck_share(scene), 0) << roughness;
    scene.image.caustics = Caustics::kFromCameraOnly;
    if (roughness < 0.1) {
      EXPECT_GT(speck_share(scene), 0) << "paths from the camera alone do make them";
    }
  }
}

}  // namespace frond::test::caustics_test
