#include "renderer/geometry/terrain.h"

#include <gtest/gtest.h>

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
      const std::optional<TerrainHit> hit = intersect(field, ray, kFar);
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
