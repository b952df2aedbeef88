// Objects that differ only in transform or material are built once.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "scene/compile/compile.h"
#include "scene/graph/leaves.h"
#include "tests/renderer/pictures.h"

namespace frond::test::sharing_test {

// On a grid, each turned and sized in its own way.
Scene crowd_of(const std::string& object, int count, const std::string& image = "{}") {
  std::string text = "image: " + image + "\nobjects:\n";
  for (int i = 0; i < count; ++i) {
    text += fmt::format(
        "  - {{{}, transform: [{{scale: {}}}, {{rotate: {{axis: [0, 1, 0], angle: {}}}}}, {{translate: [{}, "
        "0, {}]}}]}}\n",
        object, 0.5 + 0.37 * (i % 5), 23 * i, 3 * (i % 20), 3 * (i / 20));
  }
  return scene_from(text);
}

double bytes_in(const CompiledScene& compiled) {
  std::set<const Graph*> graphs;
  for (const auto& model : compiled.models) graphs.insert(model->graph.get());
  double bytes = 0;
  for (const Graph* graph : graphs) bytes += bytes_of(*graph);
  return bytes;
}

TEST(SlowSharing, ThreeHundredTakeLittleMoreThanOne) {
  for (const char* object : {"ifs: fern", "ifs: sponge", "ifs: sponge, depth: 4", "ifs: soddy",
                             "ifs: {julia: [-0.1, 0.7]}", "ifs: fern, method: random"}) {
    const CompiledScene all = compile_scene(crowd_of(object, 300));
    Scene one = all.scene;
    one.objects.resize(1);
    EXPECT_LT(bytes_in(all), bytes_in(compile_scene(one)) + 30e6) << object;
  }
}

TEST(Sharing, ChangesThePictureLessThanAPixelOfShiftDoes) {
  for (const char* object :
       {"ifs: fern", "ifs: sponge, depth: 2, primitive: cube", "ifs: fern, depth: 3, primitive: cube",
        "ifs: apollonian, cut: {point: [4, 0, 0], normal: [1, 0, 0]}"}) {
    Scene scene = crowd_of(std::string(object) + ", material: {color: [1, 0, 0]}", 6,
                           "{width: 160, height: 120, samples: 4, shading: classic}");
    scene.objects[1].palette = {Color(0, 0, 1)};
    const CompiledScene shared = compile_scene(scene);
    EXPECT_EQ(shared.models[0]->graph, shared.models[1]->graph);
    for (double children = 4097; Object & own : scene.objects) own.options.tier_children = children++;
    const CompiledScene apart = compile_scene(scene);
    ASSERT_NE(apart.models[0]->graph, apart.models[1]->graph);
    CompiledScene shifted = apart;
    shifted.view.eye += apart.view.right * (apart.view.pixel * *apart.scene.camera.focus);
    const Raster picture = picture_of(*build_world(apart));
    EXPECT_LT(block_difference(picture_of(*build_world(shared)), picture, 2),
              0.5 * block_difference(picture_of(*build_world(shifted)), picture, 2))
        << object;
  }
}

TEST(Sharing, BeadsForAListOfSpheresStayRound) {
  Scene scene = scene_from(
      "image: {width: 64, height: 48}\n"
      "objects: [{ifs: fern}, {ifs: fern, transform: [{scale: [1, 0.85, 1]}, {translate: [6, 0, 0]}]}]");
  for (Object& object : scene.objects) object.options = {.may_pack = false, .in_doubles = true};
  const CompiledScene compiled = compile_scene(scene);
  for (const auto& model : compiled.models) {
    int round = 0;
    for_each_leaf(*model->graph, model->root.instance, [&](const Leaf& leaf, const std::vector<HalfSpace>&) {
      round += is_similarity(leaf.solid.frame.linear);
    });
    EXPECT_EQ(round, model->leaf_count());
  }
}

// The camera frames only the tips. Beads of that size on a whole fern would number some 15 million.
TEST(Sharing, WhatACutRemovesIsNotBuiltFinely) {
  Scene scene = scene_from(R"(
image: {width: 160, height: 120}
lights: [{type: ambient}]
objects:
  - {ifs: fern, cut: &tip {point: [0, 9.98, 0], normal: [0, -1, 0]}}
  - {ifs: fern, cut: *tip, transform: {translate: [0.002, 0, 0]}})");
  for (; !scene.objects.empty(); scene.objects.pop_back()) {
    const CompiledScene compiled = compile_scene(scene);
    EXPECT_THAT(compiled.notes, testing::IsEmpty());
    EXPECT_LT(compiled.models[0]->leaf_count(), 1e6);
  }
}

TEST(Sharing, AClumpThatGlowsIsBuiltAsIfItDidNot) {
  const CompiledScene dark = compile_scene(crowd_of("ifs: fern", 10));
  const CompiledScene glowing = compile_scene(crowd_of("ifs: fern, material: {emission: [1, 1, 1]}", 10));
  EXPECT_LT(bytes_in(glowing), 1.2 * bytes_in(dark));
}

}  // namespace frond::test::sharing_test
