#include "renderer/geometry/terrain.h"

#include <gmock/gmock.h>

#include "tests/scene/codes.h"

namespace frond::test::terrain_test {

Terrain from_image() {
  const std::vector<Color> rows{Color(0), Color(0.5f), Color(1), Color(0.25f), Color(0.75f), Color(0)};
  return {.relief = 2, .size = 6, .heights = std::make_shared<const Raster>(Raster{3, 2, rows})};
}

TEST(Terrain, AnImageIsCentredBilinearAndGoesOnAtItsEdges) {
  const HeightField field(from_image(), 10);
  EXPECT_NEAR(field.height_at({2, -1}), 12, 1e-9) << "the top right pixel";
  EXPECT_NEAR(field.height_at({-2, 1}), 10.5, 1e-9);
  EXPECT_NEAR(field.height_at({-1, 0}), 10 + 2 * 1.5 / 4, 1e-9);
  EXPECT_NEAR(field.height_at({1e6, -1e6}), 12, 1e-9);
  EXPECT_NEAR(field.height_at({0, 500}), 11.5, 1e-9);
}

// A square image, a unit to a pixel, of `stored(x, z)` in a file whose integers run to `white`.
Terrain sampled(int side, double white, const std::function<double(double, double)>& stored) {
  Raster image{side, side, {}, white};
  for (int i = 0; i < side * side; ++i) {
    const int column = i % side, row = i / side;
    const double value = stored(column - (side - 1) / 2.0, row - (side - 1) / 2.0);
    image.pixels.emplace_back(white > 0 ? std::round(value) / white : value);
  }
  return {.size = 1.0 * side, .heights = std::make_shared<const Raster>(image)};
}

TEST(Terrain, ARangeIsInTheUnitsOfTheFile) {
  Terrain terrain = sampled(3, 32767, [](double x, double) { return 200 + 50 * x; });
  EXPECT_THAT(HeightField(terrain, 0).notes(),
              testing::ElementsAre(testing::ContainsRegex("150 to 250.*`range")));
  terrain.range = {.ends = {175, 275}};
  const HeightField field(terrain, 0);
  EXPECT_THAT(field.notes(), testing::IsEmpty());
  EXPECT_NEAR(field.height_at({-1, 0}), 0, 1e-6) << "what is under the range lies at the foot";
  EXPECT_NEAR(field.height_at({1, 0}), 0.75, 1e-6);
  terrain.range = {.ends = {0.2, 0.8}};
  EXPECT_THAT(HeightField(terrain, 0).notes(), testing::ElementsAre(testing::HasSubstr("flattens")));
  terrain = sampled(3, 0, [](double, double) { return 812.5; });
  terrain.range = {.is_auto = true};
  EXPECT_EQ(HeightField(terrain, 0).height_at({0, 0}), 0);
}

TEST(Terrain, RoundedHeightsGiveTheSlopeThatWasRounded) {
  for (const double slope : {0.13, 0.4, 1.5}) {
    // Eight bits, the same stored as sixteen, and whole metres in floats.
    for (const auto& [white, step] : {std::pair{255.0, 1.0}, {65535, 257}, {0, 1}}) {
      Terrain terrain = sampled(
          160, white, [&, step = step](double x, double) { return step * std::round(128 + slope * x); });
      terrain.relief = 255;
      terrain.range = {.ends = {0, 255 * step}};
      const HeightField field(terrain, 0);
      for (double x = -70; x < 70; x += 0.7) {
        const Vec3 normal = field.normal_at({x, 3});
        ASSERT_NEAR(-normal.x / normal.y, slope, 0.1 * slope) << white << " at " << x;
        ASSERT_NEAR(field.height_at({x, 3}), 128 + slope * x, 0.5);
      }
    }
  }
}

TEST(Terrain, ACliffAmongRoundedHeightsStaysSharp) {
  const HeightField field(sampled(64, 255, [](double x, double) { return x < 0 ? 51 : 204; }), 0);
  for (double x = -31.5; x < 32; ++x) EXPECT_NEAR(field.height_at({x, 0}), x < 0 ? 0.2 : 0.8, 1e-6) << x;
}

TEST(Terrain, ACoarseImageHasTheNormalsOfTheHillThatItSamples) {
  const HeightField field(sampled(17, 0, [](double x, double z) { return 1 - (x * x + z * z) / 128; }), 0);
  for (double x = -7.4; x < 7.5; x += 0.1)
    EXPECT_LT((field.normal_at({x, x / 3}) - Vec3(x / 64, 1, x / 192).normalized()).length(), 1e-6) << x;
  EXPECT_EQ(field.normal_at({9, 9}), Vec3(0, 1, 0));
}

TEST(SlowTerrain, HillsSpanTheirReliefAndFollowTheSeed) {
  const HeightField field({.relief = 6, .size = 80, .seed = 3}, -1);
  Random random(1);
  Imath::Box<Vec2> range;
  for (int i = 0; i < 100'000; ++i)
    range.extendBy(Vec2(field.height_at({random.uniform(0, 2e3), random.uniform(0, 2e3)})));
  EXPECT_NEAR(range.min.x, -0.85, 0.15);
  EXPECT_NEAR(range.max.x, 4.85, 0.15);
  EXPECT_NE(field.height_at({1, 2}), HeightField({.relief = 6, .size = 80, .seed = 4}, -1).height_at({1, 2}));
}

TEST(SlowTerrain, RaysStopWhereSmallStepsDo) {
  constexpr double kStep = 2e-3, kFar = 40;
  Random random(2);
  for (const Terrain& terrain : {from_image(), Terrain{.relief = 2, .size = 6, .roughness = 0.7}}) {
    const HeightField field(terrain, 0);
    const auto height_over = [&](const Vec3& point) { return point.y - field.height_at({point.x, point.z}); };
    int hits = 0;
    for (int i = 0; i < 300; ++i) {
      Ray ray{random_point(random) * 8, random_point(random) * Vec3(i % 9 == 0 ? 0 : 1, 0.2, 1)};
      ray.direction.normalize();
      ray.origin.y += random.uniform(0.01, 2) - height_over(ray.origin);
      Rays rays;
      rays.add(0, ray, kFar);
      const std::optional<TerrainHit> hit = intersect(field, rays, rays.active)[0];
      for (double t = 0; t < (hit ? hit->distance : kFar); t += kStep)
        ASSERT_GT(height_over(ray.at(t)), 0) << i;
      if (!hit) continue;
      ++hits;
      EXPECT_NEAR(height_over(ray.at(hit->distance)), 0, 1e-7) << i;
    }
    EXPECT_GT(hits, 80);
  }
}

}  // namespace frond::test::terrain_test
