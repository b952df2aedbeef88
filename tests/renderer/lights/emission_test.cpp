// Objects that glow, lamps that show, and more lights than a vertex has shadow rays.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "renderer/integrator/world_parts.h"
#include "scene/base/random.h"
#include "tests/renderer/pictures.h"

namespace frond::test::emission_test {

TEST(Emission, ABallLightsTheGroundByItsSolidAngle) {
  const std::string glow = "objects.0.material.emission=[5, 5, 5]";
  EXPECT_NEAR(on_the_ground({glow, "objects.0.generator={center: [3, 4, 0], radius: 2}"}),
              0.5 * 5 * 0.8 * 0.16, 0.002);
  EXPECT_NEAR(on_the_ground({glow, "objects.0.generator={center: [0, 1, 0], radius: 0.5}"}), 5, 1e-3);
}

TEST(Emission, ASquareLightsTheGroundByItsFormFactor) {
  // Under the middle of a square of half side a, at the height h.
  const double x = 1 / std::hypot(1, 3);
  const std::string quarters = R"(objects.0.ifs={maps: [
    {scale: 0.5, translate: [0.5, 0, 0.5]}, {scale: 0.5, translate: [-0.5, 0, 0.5]},
    {scale: 0.5, translate: [0.5, 0, -0.5]}, {scale: 0.5, translate: [-0.5, 0, -0.5]}]})";
  for (const int depth : {0, 3, 12}) {
    const double seen =
        on_the_ground({"objects.0.primitive=cube", "objects.0.material.emission=[5, 5, 5]",
                       "objects.0.generator={radius: 1}", quarters,
                       "objects.0.transform=[{scale: [1, 0.001, 1]}, {translate: [0, 3.001, 0]}]",
                       fmt::format("objects.0.depth={}", depth)});
    EXPECT_NEAR(seen / (0.5 * 5 * 4 / kPi * x * std::atan(x)), 1, 0.02) << depth;
  }
}

constexpr const char* kGlowingDust = R"(
image: {width: 4, height: 4, samples: 256, bounces: 0, filter: box}
camera: {position: [0, 0.5, 0], look_at: [0, 0, 0], up: [0, 0, -1], fov: 2}
lights: []
ground: {height: 0}
objects:
  - ifs: sierpinski-tetrahedron
    depth: 15
    transform: [{scale: 0.3}, {translate: [1, 2, 0]}]
    material: {emission: {by: address, table: {"1 2": [9, 9, 9], "3": [1, 1, 1]}}}
)";

double relative_spread(const Raster& picture) {
  const double mean = mean_color(picture).y;
  double squares = 0;
  for (const Color& pixel : picture.pixels) squares += std::pow(pixel.y / mean - 1, 2);
  return std::sqrt(squares / static_cast<double>(picture.pixels.size()));
}

TEST(SlowEmission, ABillionLeavesAreSampledAndNotFoundByLuck) {
  World world = make_world(compile_scene(scene_from(kGlowingDust)));
  const Raster sampled = picture_of(world);
  world.mis_mode = MisMode::kMaterialsOnly;
  const Raster by_luck = picture_of(world);
  EXPECT_LT(relative_spread(sampled), 0.2 * relative_spread(by_luck));
  world.compiled.scene.image.samples = 1 << 18;
  EXPECT_NEAR(mean_color(sampled).y / mean_color(picture_of(world)).y, 1, 0.04);
}

TEST(Emission, TheDensityOfAHitIsThatOfTheSampleThatFoundIt) {
  for (const std::string change :
       {"objects.0.depth=4", "objects.0.primitive=hull", "objects.0.primitive=cube",
        "objects.0.cut=[{normal: [1, 0.2, 0], point: [1, 2, 0]}]",
        "objects.0.transform=[{scale: [0.3, 0.1, 0.2]}, {translate: [1, 2, 0]}]"}) {
    const World world = make_world(compile_scene(scene_from(kGlowingDust, {"objects.0.depth=6", change})));
    const AreaLight& light = *world.objects[0].light;
    Random random(3);
    int found = 0;
    for (int i = 0; i < 2000; ++i) {
      const Receiver from{Vec3(1, 2, 0) + direction_at(random.uniform(0, 360), random.uniform(-80, 80)) *
                                              random.uniform(0.31, 1.5)};
      const GlowSample sample = sample_li(light, from, Vec2f(Vec2(random.uniform(), random.uniform())),
                                          static_cast<float>(random.uniform()));
      const std::optional<Intersection> met =
          sample.pdf > 0 ? intersect(world.aggregate, {from.position, sample.direction}, kInfinity)
                         : std::nullopt;
      if (!met || !sample.leaves.holds(met->hit)) continue;
      ++found;
      ASSERT_NEAR(pdf_li(light, from, sample.direction, met->hit.leaf) / sample.pdf, 1, 1e-3) << change;
    }
    EXPECT_GT(found, 200) << change;
  }
}

TEST(Lamps, ShowOnlyIfTheyAreVisible) {
  const std::string lamp = "lights=[{type: point, position: [0, 1, 0], radius: 0.5}]";
  EXPECT_NEAR(on_the_ground({lamp}), 0.5, 0.002);
  EXPECT_NEAR(on_the_ground({lamp, "lights.0.visible=true"}), 1 / 0.25, 1e-3);
}

TEST(Lamps, AThousandAddUpThoughFewGetARay) {
  for (const double radius : {0.0, 0.2}) {
    std::string lights = "lights=[";
    double expected = 0;
    for (int i = 0; i < 1000; ++i) {
      const Vec3 at(9 * std::sin(i), 1 + i % 7, 9 * std::cos(1.7 * i));
      lights += fmt::format("{{type: point, position: [{}, {}, {}], intensity: {}, radius: {}}}, ", at.x,
                            at.y, at.z, i % 5, radius);
      expected += 0.5 * (i % 5) * at.y / std::pow(at.length(), 3);
    }
    EXPECT_NEAR(on_the_ground({lights + "]"}) / expected, 1, 0.005) << radius;
  }
}

}  // namespace frond::test::emission_test
