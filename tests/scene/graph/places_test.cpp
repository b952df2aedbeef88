#include <gtest/gtest.h>

#include "scene/base/random.h"
#include "scene/graph/scatter.h"

namespace frond::test::places_test {

TEST(Route, PointsOnACircleGiveTheCircleAndNotItsChords) {
  Route route{.width = 0.2};
  for (int step = -1; step <= 9; ++step)
    route.points.push_back(Vec2(std::cos(step * kPi / 6), std::sin(step * kPi / 6)) * 10);
  const Corridor corridor(route);
  for (double angle = 0; angle < 4; angle += 0.013) {
    const Vec2 way(std::cos(angle), std::sin(angle));
    EXPECT_TRUE(corridor.holds(way * 10)) << angle;  // a chord passes 0.34 inside it
    EXPECT_FALSE(corridor.holds(way * 10.15) || corridor.holds(way * 9.85)) << angle;
  }
}

TEST(Route, ARaggedEdgeWandersAboutTheTrueOne) {
  const Corridor corridor({{{0, 0}, {0, 0}, {1000, 0}}, 2});
  const auto share_at = [&](double z) {
    int held = 0;
    for (int i = 0; i < 3000; ++i) held += corridor.holds_raggedly({i * 0.31, z}) ? 1 : 0;
    return held / 3000.0;
  };
  EXPECT_EQ(share_at(0.59), 1);
  EXPECT_NEAR(share_at(-1), 0.5, 0.06);
  EXPECT_EQ(share_at(1.41), 0);
}

double share_of(const Scatter& scatter, const std::function<bool(const Vec2&)>& is_in) {
  const std::vector<Copy> copies = place_copies(scatter, 0, {});
  EXPECT_EQ(std::ssize(copies), scatter.count);
  return static_cast<double>(std::ranges::count_if(copies, is_in, &Copy::place)) /
         static_cast<double>(copies.size());
}

TEST(Places, CopiesAvoidPathsAndDiscsAndNoMore) {
  const Scatter scatter{.count = 20'000, .max = {10, 10}, .avoid = {{{{2, -5}, {2, 15}}, 2}, {{{7, 7}}, 4}}};
  const auto within = [](double margin) {
    return [=](const Vec2& at) {
      return std::abs(at.x - 2) < 1 + margin || (at - Vec2(7, 7)).length() < 2 + margin;
    };
  };
  EXPECT_EQ(share_of(scatter, within(0)), 0);
  EXPECT_NEAR(share_of(scatter, within(0.1)), (2 + 0.41 * kPi) / (80 - 4 * kPi), 0.005);
}

TEST(Places, CopiesFollowADensityImageWhoseTopIsTowardsMinusZ) {
  const auto image = std::make_shared<Raster>(Raster{2, 2, {Color(1), Color(0), Color(0.25f), Color(0.75f)}});
  const Scatter scatter{
      .count = 20'000, .min = {-4, -1}, .max = {4, 1}, .density = NamedImage{.pixels = image}};
  EXPECT_NEAR(share_of(scatter, [](const Vec2& at) { return at.x < 0 && at.y < 0; }), 0.5, 0.012);
  EXPECT_EQ(share_of(scatter, [](const Vec2& at) { return at.x > 0 && at.y < 0; }), 0);
  EXPECT_NEAR(share_of(scatter, [](const Vec2& at) { return at.x < 0 && at.y > 0; }), 0.125, 0.01);
  image->pixels.assign(4, Color(0));
  EXPECT_THROW(place_copies(scatter, 0, {}), InputError);
}

TEST(Places, ClumpsAreAboutAsWideAsAsked) {
  // How many times likelier than by chance two copies are to stand about that far apart.
  const auto crowding = [](std::optional<double> clumps, double apart) {
    const std::vector<Copy> copies =
        place_copies({.count = 3000, .max = {100, 100}, .clumps = clumps}, 0, {});
    double pairs = 0;
    for (const Copy& a : copies) {
      for (const Copy& b : copies) pairs += std::abs((a.place - b.place).length() / apart - 1) < 0.2 ? 1 : 0;
    }
    return pairs / (3000 * 0.3 * 0.8 * kPi * apart * apart);
  };
  EXPECT_NEAR(crowding(std::nullopt, 1), 1, 0.1);
  EXPECT_GT(crowding(5, 1), 2);
  EXPECT_LT(crowding(5, 10), 1.15);
}

}  // namespace frond::test::places_test
