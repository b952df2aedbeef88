#include "scene/pieces/scatter.h"

#include <gtest/gtest.h>

#include "scene/stage/stage.h"
#include "scene/yaml/load.h"

namespace frond::test::scatter_test {

TEST(Scatter, KeepsToItsRegionSpacingClearingAndScale) {
  const Scatter scatter{.count = 300,
                        .min = {-10, 0},
                        .max = {10, 30},
                        .scale = {0.5, 2},
                        .spacing = 0.8,
                        .clearing = Disc{{0, 10}, 4}};
  std::vector<Vec2> taken{{5, 5}, {-10.2, 20}};
  const std::vector<Copy> copies = place_copies(scatter, 0, taken);
  ASSERT_EQ(copies.size(), 300u);
  for (const Copy& copy : copies) {
    EXPECT_TRUE(Imath::Box2d(scatter.min, scatter.max).intersects(copy.place));
    EXPECT_GE((copy.place - Vec2(0, 10)).length(), 4);
    EXPECT_NEAR(copy.scale, 1.25, 0.75);
    for (const Vec2& other : taken) ASSERT_GE((copy.place - other).length(), 0.8);
    taken.push_back(copy.place);
  }
  EXPECT_NE(place_copies(scatter, 1, {})[0].place, place_copies(scatter, 0, {})[0].place);
}

TEST(Scatter, RefusesCopiesThatDoNotFit) {
  EXPECT_THROW(place_copies({.count = 100, .max = {3, 3}, .spacing = 1}, 0, {}), InputError);
}

TEST(Scatter, CopiesStandOnTheGroundAndFarOnesShareCoarserLevels) {
  const Stage stage = build_stage(parse_scene(R"(
image: {width: 160, height: 120}
camera: {position: [0, 9, 30], look_at: [0, 7, 0]}
ground: {height: 2}
objects: [{ifs: fern-3d, scatter: {count: 2000, region: {min: [-60, -600], max: [60, 0]}, scale: [0.5, 1.5]}}]
)",
                                              "scene.yaml"));
  const Model& model = *stage.models[0];
  const std::vector<Instance>& copies = model.graph[model.built.instance.node].instances;
  ASSERT_EQ(copies.size(), 2000u);
  for (const Instance& copy : copies) ASSERT_NEAR(copy.bounds.min.y, 2, 0.1 * copy.bounds.size().y);
  const auto [nearest, farthest] = std::ranges::minmax(copies, {}, [](const Instance& instance) {
    return (instance.bounds.center() - Vec3(0, 9, 30)).length();
  });
  EXPECT_LT(model.graph[farthest.node].leaf_count, model.graph[nearest.node].leaf_count);
  EXPECT_LT(model.graph.size(), 50u);
}

}  // namespace frond::test::scatter_test
