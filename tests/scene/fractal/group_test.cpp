// Groups, against the rules of Descartes and Soddy, and against brute force.
#include "scene/fractal/group/group_tree.h"

#include <fmt/core.h>

#include <map>
#include <sstream>

#include "scene/formats/builtin.h"
#include "scene/fractal/group/recipes.h"
#include "tests/renderer/cli/session.h"
#include "tests/scene/reading.h"

namespace frond::test::group_test {

using Balls = std::vector<Ball>;

bool is_same(const Ball& a, const Ball& b) {
  return (a.center - b.center).length() + std::abs(a.radius - b.radius) < 1e-6 * std::abs(a.radius);
}

// Every sphere down to that radius, by the linear rule alone: the other sphere that touches all but one of
// these has k' = 2 (sum of the rest) / (n - 1) - k, and the same for k times the centre.
Balls by_the_rule(const Balls& first, double least) {
  std::multimap<double, Ball> found;
  const auto is_new = [&](const Ball& ball) {
    for (auto at = found.lower_bound(ball.center.x - 1e-7);
         at != found.end() && at->first < ball.center.x + 1e-7; ++at) {
      if (is_same(ball, at->second)) return false;
    }
    return found.emplace(ball.center.x, ball), true;
  };
  std::ranges::for_each(first, is_new);
  std::set<std::array<long, 4>> seen;
  for (std::vector<Balls> open{first}; !open.empty();) {
    const Balls touching = open.back();
    open.pop_back();
    for (size_t i = 0; i < touching.size(); ++i) {
      double k = 0;
      Vec3 moment(0), key(0);
      for (size_t j = 0; j < touching.size(); ++j) {
        const double factor =
            (j == i ? -1 : 2.0 / (static_cast<double>(touching.size()) - 3)) / touching[j].radius;
        k += factor;
        moment += touching[j].center * factor;
      }
      Balls next = touching;
      next[i] = {moment / k, 1 / k};
      for (const Ball& ball : next) key += ball.center / ball.radius * 1234.567;
      if (k * least > 1 || !seen.insert({std::lround(key.x), std::lround(key.y), std::lround(key.z),
                                         std::lround(k * 1234.567)})
                                .second)
        continue;
      is_new(next[i]);
      open.push_back(next);
    }
  }
  Balls balls;
  for (const auto& entry : found) {
    if (entry.second.radius > 0) balls.push_back(entry.second);
  }
  return balls;
}

class Groups : public CliSession {
 protected:
  Balls listed(const std::string& code, const std::string& more = "") {
    folder.write("a.yaml", more + "\nobjects: [{ifs: " + code + "}]");
    succeed("export a.yaml -q -o a.csv");
    std::istringstream rows(replace_all(folder.read("a.csv"), ",", " "));
    std::string header;
    std::getline(rows, header);
    EXPECT_EQ(header, "x y z radius");
    Balls balls;
    for (Ball ball; rows >> ball.center.x >> ball.center.y >> ball.center.z >> ball.radius;)
      balls.push_back(ball);
    return balls;
  }

  static void expect_same(const Balls& ours, const Balls& theirs) {
    EXPECT_EQ(ours.size(), theirs.size());
    const auto is_missing = [&](const Ball& ball) {
      return std::ranges::none_of(ours, [&](const Ball& own) { return is_same(ball, own); });
    };
    EXPECT_EQ(std::ranges::count_if(theirs, is_missing), 0);
  }
};

TEST_F(Groups, TheGasketHasItsKnownCountsAndObeysDescartes) {
  EXPECT_EQ(listed("{name: apollonian, min_radius: 0.001}").size() + 1, 3329u);
  EXPECT_EQ(listed("{name: apollonian, min_radius: 0.0001}").size() + 1, 67'167u);
  expect_same(listed("{name: apollonian, min_radius: 0.0051}"),
              by_the_rule(std::get<KleinianGroup>(builtin_code("apollonian")).spheres, 0.0051));
}

TEST_F(Groups, ThePackingObeysSoddy) {
  expect_same(listed("{name: soddy, min_radius: 0.03}"),
              by_the_rule(std::get<KleinianGroup>(builtin_code("soddy")).spheres, 0.03));
}

// The four mirrors each go through three points where the circles touch.
TEST_F(Groups, InversionsTypedToSixDigitsGiveEachCircleOnce) {
  const Balls balls = listed(R"({min_radius: 0.004,
      group: [{invert: {radius: 0.267949}}, {invert: {center: [0, -2], radius: 1.73205}},
              {invert: {center: [1.73205, 1], radius: 1.73205}}, {invert: {center: [-1.73205, 1], radius: 1.73205}}],
      spheres: [{radius: -1}, {center: [0, 0.535898], radius: 0.464102}, {center: [0.464102, -0.267949], radius: 0.464102},
                {center: [-0.464102, -0.267949], radius: 0.464102}]})");
  const double r = 2 * std::sqrt(3.0) - 3;
  EXPECT_EQ(
      balls.size(),
      by_the_rule({{Vec3(0), -1}, {{0, 1 - r, 0}, r}, {{r, (r - 1) / 2, 0}, r}, {{-r, (r - 1) / 2, 0}, r}},
                  0.004)
          .size());
}

// With both traces 2, the limit set is the gasket, and the group keeps two kinds of its circles.
TEST_F(Groups, GrandmasRecipeGivesTheGasket) {
  const Balls balls = listed(R"({grandma: [2, 2], min_radius: 0.0051, spheres: [{radius: -1},
      {center: [0.5, 0], radius: 0.5}, {center: [-0.5, 0], radius: 0.5}, {center: [0, 2/3], radius: 1/3}]})");
  expect_same(
      balls, by_the_rule({{Vec3(0), -1}, {{0.5, 0, 0}, 0.5}, {{-0.5, 0, 0}, 0.5}, {{0, 2.0 / 3, 0}, 1.0 / 3}},
                         0.0051));
  for (const Point& point : limit_points(group_tree(grandma_group(2, 2).code, {}), 300, 1)) {
    EXPECT_LT(point.position.length(), 1 + 1e-6);
    EXPECT_TRUE(std::ranges::none_of(balls, [&](const Ball& ball) {
      return (point.position - ball.center).length() < ball.radius - 1e-6;
    }));
  }
}

TEST_F(Groups, AMillionfoldZoomIsFilledToThePixelByFewSpheres) {
  const auto& gasket = std::get<KleinianGroup>(builtin_code("apollonian"));
  const Vec3 at = limit_points(group_tree(gasket.code, gasket.spheres), 50, 1).back().position;
  const Balls balls =
      listed("apollonian",
             fmt::format("image: {{width: 100, height: 100}}\nlights: []\ncamera: {{type: orthographic, "
                         "height: 2e-6, position: [{0}, {1}, 3], look_at: [{0}, {1}, 0]}}",
                         at.x, at.y));
  EXPECT_LT(balls.size(), 100'000u);
  int covered = 0;
  for_each_pixel({-10, -10, 20, 20}, [&](int x, int y) {
    const Vec3 point = at + Vec3(x, y, 0) * 1e-7;
    EXPECT_LE(std::ranges::count_if(
                  balls, [&](const Ball& ball) { return (point - ball.center).length() < ball.radius; }),
              1);
    covered += std::ranges::any_of(
        balls, [&](const Ball& ball) { return (point - ball.center).length() < ball.radius + 2e-8; });
  });
  EXPECT_GE(covered, 398);
}

TEST_F(Groups, WhatCannotBeDrawnIsSaid) {
  for (const auto& [code, cause] : std::vector<std::pair<std::string, std::string>>{
           {"{grandma: [[1.5, 0.1], 1.7]}", "not discrete"},
           {"{group: [{mobius: [[0.6, 0.8], 0, 0, 1]}], spheres: {center: [1, 0], radius: 0.1}}",
            "not discrete"},
           {"{group: [{invert: {radius: 1}}]}", "no limit set"},
           {"{group: [{scale: [0.5, 0.2]}]}", "keep spheres round"},
           {"{group: [{mobius: [1, 2, 2, 4]}]}", "ad - bc"},
           {"{name: fern, spheres: {radius: 1}}", "without a group"},
           {"{name: soddy, min_radius: 1e-9}", "raise `min_radius`"}}) {
    folder.write("a.yaml", "objects: [{ifs: " + code + "}]");
    EXPECT_THAT(refuse("info a.yaml"), testing::HasSubstr(cause)) << code;
  }
}

}  // namespace frond::test::group_test
