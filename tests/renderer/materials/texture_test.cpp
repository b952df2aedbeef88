#include "renderer/materials/texture.h"

#include <gtest/gtest.h>

#include "tests/scene/codes.h"

namespace frond::test::texture_test {

TEST(Grain, ItsSlopeRisesWhereItsColourLeavesTheHollows) {
  const Grain grain{.size = {2, 2, 2}, .color = Color(0), .bump = 1};
  const auto at = [&](const Vec3& point) { return grain_at(grain, Color(1), point); };
  Random random(1);
  int compared = 0;
  for (int i = 0; i < 200; ++i) {
    const Vec3 point = random_point(random) * 50;
    const Vec3 step = random_point(random).normalized() * 2e-3;
    const float before = at(point - step).color.x, after = at(point + step).color.x;
    if (std::min(before, after) <= 0 || std::max(before, after) >= 1) continue;
    // The colour goes by 0.8 of the noise, and the slope by half of it, over a size of 2.
    EXPECT_NEAR((after - before) / 0.8 / 4e-3, at(point).slope.dot(Vec3f(step.normalized())), 0.02) << i;
    ++compared;
  }
  EXPECT_GT(compared, 100);
}

TEST(Texture, StandsUprightOnAWallLiesOnAFloorAndRepeats) {
  const Color top_left(1, 0, 0), top_right(0, 1, 0), bottom_left(0, 0, 1);
  const Texture texture{
      {.pixels = std::make_shared<Raster>(Raster{2, 2, {top_left, top_right, bottom_left, Color(1)}})}, 4};
  EXPECT_EQ(texture_at(texture, {1, 3, 7}, {0, 0, 1}), top_left);
  EXPECT_EQ(texture_at(texture, {-5, 11, 0}, {0, 0, 1}), top_right);
  EXPECT_EQ(texture_at(texture, {1, 9, 3}, {0, 1, 0}), bottom_left);
  EXPECT_EQ(texture_at(texture, {9, 3, 1}, {1, 0, 0}), top_right);
  EXPECT_EQ(texture_at(texture, {4, 3, 0}, {0, 0, 1}), (top_left + top_right) / 2);
  EXPECT_EQ(texture_at(texture, {1, 3, 1}, Vec3f(1, 0, 1).normalized()), (top_left + top_right) / 2);
}

}  // namespace frond::test::texture_test
