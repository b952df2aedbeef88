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

}  // namespace frond::test::texture_test
