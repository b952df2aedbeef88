// The depth map against rays.
#include <gtest/gtest.h>

#include "scene/lod/depth_map.h"
#include "tests/scene/codes.h"

namespace frond::test::depth_map_test {

// Whether the straight way from the view to the point goes through one of the balls.
bool is_behind(const View& view, std::span<const Ball> balls, const Vec3& point) {
  const Vec3 from = view.perspective ? view.eye : point - view.forward * (point - view.eye).dot(view.forward);
  return std::ranges::any_of(balls, [&](const Ball& ball) {
    const double along =
        std::clamp((ball.center - from).dot(point - from) / (point - from).length2(), 0.0, 1.0);
    return (from + (point - from) * along - ball.center).length() < ball.radius;
  });
}

TEST(DepthMap, HidesOnlyWhatNoRayReachesAndMostOfThat) {
  for (const bool perspective : {true, false}) {
    const View view{.perspective = perspective,
                    .eye = {0, 0, 5},
                    .pixel = perspective ? 0.004 : 0.02,
                    .width = 203,
                    .height = 150};
    Random random(3);
    std::vector<Ball> balls;
    DepthMap depths(view);
    for (int i = 0; i < 12; ++i)
      depths.add(balls.emplace_back(Ball{random_point(random), random.uniform(0.2, 0.6)}), {});
    depths.build_pyramid();
    int unseen = 0, hidden = 0;
    for (int i = 0; i < 2000; ++i) {
      const Ball small{random_point(random) - Vec3(0, 0, 0.5), random.uniform(0.001, 0.1)};
      bool is_seen = false;
      for (int j = 0; j < 100; ++j)
        is_seen = is_seen ||
                  !is_behind(view, balls, small.center + random_point(random).normalized() * small.radius);
      EXPECT_FALSE(is_seen && depths.hides(small)) << small.center;
      unseen += !is_seen;
      hidden += depths.hides(small);
    }
    EXPECT_GT(unseen, 400);
    EXPECT_GT(hidden, 0.7 * unseen);
  }
}

TEST(DepthMap, SeesThroughWhatACutRemovesAndNotOutsideThePicture) {
  DepthMap depths({.perspective = false, .eye = {0, 0, 5}, .pixel = 0.02, .width = 200, .height = 200});
  depths.add({Vec3(0), 1}, std::array{HalfSpace{{1, 0, 0}, 0}});
  depths.build_pyramid();
  EXPECT_TRUE(depths.hides({{-0.5, 0, -2}, 0.1}));
  EXPECT_FALSE(depths.hides({{0.5, 0, -2}, 0.1}));
  EXPECT_FALSE(depths.hides({{-0.5, 0, 2}, 0.1}));
  EXPECT_TRUE(depths.hides({{3, 0, 0}, 0.1}));
}

}  // namespace frond::test::depth_map_test
