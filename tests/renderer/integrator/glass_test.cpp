#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/renderer/pictures.h"

namespace frond::test::glass_test {

constexpr double kReflected = 0.04;  // head-on, at an index of 1.5

constexpr const char* kFurnace = R"(
image: {width: 8, height: 8, samples: 32, bounces: 1000}
camera: {position: [2.7, 2, 3.8], look_at: [0, 0, 0], fov: 14}
lights: [{type: ambient}]
objects: [{ifs: menger, primitive: cube, generator: {radius: 1}, depth: 2, material: {glass: true}}]
)";

// Two maps that fill a block, with a quarter turn that cuts it along each axis in turn.
constexpr const char* kBlock =
    "objects.0.ifs.maps=[[0, 0.5, 0, 0, 0, 1, 1, 0, 0, 0.5, 0, 0], [0, 0.5, 0, 0, 0, 1, 1, 0, 0, -0.5, 0, "
    "0]]";

TEST(SlowGlass, VanishesInAFurnace) {
  const std::vector<std::vector<std::string>> kinds{
      {},
      {"objects.0.material.dispersion=20"},
      {"objects.0.material.roughness=0.4"},
      {"objects.0.primitive=sphere", "objects.0.generator.radius=1.5"},
      {"objects.0.depth=4", "image.samples=2"},
      {"camera={position: [0.9, 0.9, 0.9], look_at: [0.9, 0.9, 0], fov: 9}"}};
  for (const std::vector<std::string>& kind : kinds) {
    // From inside glass, the same light is denser by the square of the index.
    const double expected = &kind == &kinds.back() ? 2.25 : 1;
    const Vec3 mean = mean_color(picture_of(scene_from(kFurnace, kind))) / expected;
    EXPECT_TRUE(mean.equalWithAbsError(Vec3(1), 0.02)) << mean << testing::PrintToString(kind);
  }
  const Scene tinted = scene_from(kFurnace, {"objects.0.material.color=[0.5, 0.5, 0.5]"});
  EXPECT_LT(mean_color(picture_of(tinted)).y, 0.6) << "the camera must see the object";
}

TEST(Glass, LeavesThatTouchAreOneSolidWhichFollowsBeerAndFresnel) {
  const double left = 0.5 * 0.5;  // after the block's thickness of 2
  const double expected = kReflected + std::pow(1 - kReflected, 2) * left / (1 - kReflected * left);
  // Colours by address keep the leaves from being taken as one plain block.
  for (const std::string color :
       {"[0.5, 0.5, 0.5]", "{by: address, length: 6, palette: [[0.5, 0.5, 0.5]]}"}) {
    for (const int depth : {0, 6, 18, 45}) {
      const Scene scene = scene_from(
          kFurnace, {"image={width: 1, height: 1, samples: 2048, filter: none}", "objects.0.ifs={}", kBlock,
                     "camera={position: [0.31, 0.17, 5], look_at: [0.31, 0.17, 0]}",
                     "objects.0.material.color=" + color, fmt::format("objects.0.depth={}", depth)});
      EXPECT_NEAR(mean_color(picture_of(scene)).y, expected, 0.004) << depth << color;
    }
  }
}

std::vector<std::string> under_a_pane(const std::string& light, const std::string& material) {
  return {"objects.0.primitive=cube", "objects.0.generator={min: [-1.5, 3, -1.5], max: [1.5, 4, 1.5]}",
          "objects.0.material=" + material, "lights=[" + light + "]"};
}

TEST(Glass, WithoutCausticsEveryLightShinesStraightThrough) {
  const double expected = 0.5 * std::pow(1 - kReflected, 2) * 0.6;
  for (const std::string light :
       {"{type: sun, elevation: 90, size: 0}", "{type: point, position: [0, 10, 0], intensity: 100}",
        "{type: sun, elevation: 90}", "{type: point, position: [0, 10, 0], intensity: 100, radius: 0.1}"}) {
    std::vector<std::string> overrides = under_a_pane(light, "{glass: true, color: [0.6, 0.6, 0.6]}");
    overrides.emplace_back("image.caustics=false");
    EXPECT_NEAR(on_the_ground(overrides), expected, 1e-4) << light;
  }
}

TEST(Glass, ALightWithASizeIsRefracted) {
  std::vector<std::string> overrides = under_a_pane("{type: sun, elevation: 90, size: 30}", "{glass: true}");
  overrides.insert(overrides.end(), {"image.bounces=20", "image.samples=65536"});
  // The pane also mirrors the ground, over about a fifth of its view.
  const double through = (1 - kReflected) / (1 + kReflected);
  EXPECT_NEAR(on_the_ground(overrides), 0.5 * through / (1 - 0.5 * 0.2 * (1 - through)), 0.007);
}

TEST(Glass, BendsBlueMoreThanRed) {
  // By Snell's law, yellow light that enters the slab at 45 degrees comes from the very edge of the lamp.
  const Vec3 seen = mean_color(picture_of(scene_from(R"(
image: {width: 1, height: 1, samples: 1024, filter: none}
camera: {position: [-1, 2, 0], look_at: [0, 1, 0]}
lights: []
objects:
  - {ifs: menger, depth: 0, primitive: cube, generator: {min: [-9, -1, -9], max: [9, 1, 9]}, material: {glass: true, dispersion: 30}}
  - {ifs: menger, depth: 0, primitive: cube, generator: {min: [0, -2.001, -1], max: [2.069, -2, 1]}, material: {color: [0, 0, 0], emission: [1, 1, 1]}}
)")));
  EXPECT_GT(seen.z, 0.8);
  EXPECT_LT(seen.x, 0.5);
}

}  // namespace frond::test::glass_test
