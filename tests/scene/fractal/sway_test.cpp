// Wind, measured on the shapes that it makes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "scene/fractal/plant/growth.h"
#include "tests/renderer/pictures.h"

namespace frond::test::sway_test {

Scene windy(const std::string& object, double time) {
  return scene_from("animation: {duration: 6}\nobjects: [{" + object + ", sway: {angle: 10, period: 3}}]",
                    {fmt::format("animation.time={}", time)});
}

// The feet of the first pieces of a pole, which is straight in still air.
std::vector<Vec3> pole_at(double time, size_t copy = 0) {
  const PlacedScene placed = place_scene(windy("ifs: {maps: [{scale: 0.7, translate: [0, 1, 0]}]}", time));
  Growth growth(*placed.surveys[0]);
  std::vector<Vec3> feet;
  Affine map;
  for (ForkId fork = growth.root(copy); feet.size() < 12; fork = growth.peek(fork).children.at(0)) {
    feet.push_back(map.offset);
    map = map * growth.open(fork).shoots.at(0).map;
  }
  return feet;
}

TEST(Sway, EveryJointBendsByUpToTheAngleAndNothingStretches) {
  std::vector<double> most(10, 0);
  for (int step = 0; step < 60; ++step) {
    const std::vector<Vec3> feet = pole_at(step / 10.0);
    EXPECT_EQ(feet[0], Vec3(0));
    EXPECT_EQ(feet[1], Vec3(0, 1, 0));
    for (size_t i = 0; i < most.size(); ++i) {
      const Vec3 below = feet[i + 1] - feet[i], above = feet[i + 2] - feet[i + 1];
      EXPECT_NEAR(above.length() / below.length(), 0.7, 1e-9);
      most[i] = std::max(most[i], degrees(std::atan2(below.cross(above).length(), below.dot(above))));
    }
  }
  EXPECT_GT(std::ranges::min(most), 5);
  EXPECT_LE(std::ranges::max(most), 10);
}

TEST(Sway, RepeatsAfterTheDurationWithoutAJumpAndEachCopyHasItsPhase) {
  EXPECT_EQ(pole_at(0.7), pole_at(6.7));
  EXPECT_LT((pole_at(5.999).back() - pole_at(0).back()).length(), 0.01);
  EXPECT_GT((pole_at(1, 1).back() - pole_at(1, 2).back()).length(), 0.01);
}

TEST(Sway, SmallPiecesSwingFaster) {
  std::array<int, 2> crossings{}, sides{};
  for (int step = 0; step < 120; ++step) {
    const std::vector<Vec3> feet = pole_at(step / 20.0);
    for (const size_t small : {0u, 1u}) {
      const size_t i = 8 * small;
      const int side = (feet[i + 1] - feet[i]).cross(feet[i + 2] - feet[i + 1]).z > 0 ? 1 : -1;
      crossings[small] += std::exchange(sides[small], side) == -side ? 1 : 0;
    }
  }
  EXPECT_NEAR(crossings[0], 4, 1);  // two swings to and fro
  EXPECT_GT(crossings[1], 2 * crossings[0]);
}

// The fern's maps squeeze, so its pieces change in length as they turn.
TEST(Sway, NoLeafComesOrGoesAndNothingIsExpanded) {
  for (const std::string object : {"plant: birch", "ifs: fern, foliage: {leaf: oak, size: 0.1}"}) {
    const CompiledScene calm = compile_scene(scene_from("objects: [{" + object + "}]"));
    const CompiledScene early = compile_scene(windy(object, 0.3)),
                        late = compile_scene(windy(object, 2), kInfinity, &early);
    EXPECT_NE(early.models[0]->root.instance.bounds, late.models[0]->root.instance.bounds);
    EXPECT_NEAR(early.models[0]->leaf_count() / late.models[0]->leaf_count(), 1, 1e-3) << object;
    if (object == "plant: birch") {
      EXPECT_LT(late.models[0]->bytes, 1.1 * calm.models[0]->bytes);
    }
  }
}

}  // namespace frond::test::sway_test
