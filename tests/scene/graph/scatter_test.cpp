#include "scene/graph/scatter.h"

#include <gtest/gtest.h>

#include "scene/compile/compile.h"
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
  const CompiledScene compiled = compile_scene(parse_scene(R"(
image: {width: 160, height: 120}
camera: {position: [0, 9, 30], look_at: [0, 7, 0]}
ground: {height: 2}
objects: [{ifs: fern-3d, scatter: {count: 2000, region: {min: [-60, -600], max: [60, 0]}, scale: [0.5, 1.5]}}]
)",
                                                           "scene.yaml"));
  const Model& model = *compiled.models[0];
  const std::vector<Instance>& copies = model.node(model.root.instance.node).instances;
  ASSERT_EQ(copies.size(), 2000u);
  for (const Instance& copy : copies) ASSERT_NEAR(copy.bounds.min.y, 2, 0.1 * copy.bounds.size().y);
  const auto [nearest, farthest] = std::ranges::minmax(copies, {}, [](const Instance& instance) {
    return (instance.bounds.center() - Vec3(0, 9, 30)).length();
  });
  EXPECT_LT(model.node(farthest.node).leaf_count, model.node(nearest.node).leaf_count);
  EXPECT_LT(model.graph->size(), 50u);
}

TEST(SlowScatter, CopiesStandOnTheLandAndKeepOffWaterAndSteepSlopes) {
  const auto compiled_with = [](const std::string& key) {
    return compile_scene(
        scene_for_ifs({}, "menger",
                      {"ground={height: -1, terrain: {relief: 6, size: 20}, water: {level: 2}}",
                       "objects.0.depth=0", "objects.0.generator={radius: 0.001}",
                       "objects.0.scatter={count: 300, region: {min: [0, 0], max: [60, 60]}, " + key + "}"}));
  };
  const CompiledScene dry = compiled_with("max_slope: 10");
  const CompiledScene afloat = compiled_with("heights: [-1, 1.5]");
  const auto land = [&](const Vec3& at) { return dry.site.terrain->height_at({at.x, at.z}); };
  for (const Instance& copy : dry.models[0]->graph->back().instances) {
    const Vec3 at = copy.bounds.center();
    EXPECT_NEAR(at.y, land(at), 0.002);
    EXPECT_GT(at.y, 2);
    const Mat3 cell = inverse(dry.site.terrain->to_grid()).linear;
    const auto rise = [&](const Vec3& step) {
      return (land(at + step / 2) - land(at - step / 2)) / step.length();
    };
    EXPECT_LT(degrees(std::atan(std::hypot(rise(column(cell, 0)), rise(column(cell, 2))))), 10.001);
  }
  for (const Instance& copy : afloat.models[0]->graph->back().instances) {
    EXPECT_NEAR(copy.bounds.center().y, 2.001, 1e-5);
    EXPECT_LT(land(copy.bounds.center()), 1.5);
  }
}

TEST(SlowScatter, ByDefaultAnObjectRestsOnTheHillsAndTheCameraSeesIt) {
  for (const std::string seed : {"0", "1", "2", "3"}) {
    const CompiledScene compiled = compile_scene(scene_for_ifs(
        {}, "menger", {"objects.0.depth=1", "ground.terrain={relief: 9, size: 9, seed: " + seed + "}"}));
    const Box box = compiled.models[0]->root.instance.bounds;
    EXPECT_NEAR(compiled.site.terrain->height_at({box.center().x, box.center().z}), box.min.y, 0.05);
    EXPECT_GT(compiled.view.eye.y,
              compiled.site.terrain->height_at({compiled.view.eye.x, compiled.view.eye.z}));
  }
}

}  // namespace frond::test::scatter_test
