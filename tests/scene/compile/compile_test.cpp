// What is built for a code, and what `render info` says of it.
#include <gmock/gmock.h>

#include "scene/compile/info.h"
#include "scene/graph/surveying.h"
#include "scene/yaml/load.h"
#include "tests/scene/codes.h"
#include "tests/scene/reading.h"

namespace frond::test::stage_test {

Scene scene_of(const std::string& object) {
  return parse_scene("image: {width: 96, height: 72}\nobjects: [" + object + "]", "scene.yaml");
}

ObjectInfo info_of(const std::string& object) { return describe(compile_scene(scene_of(object))).at(0); }

TEST(Info, HasTheTextbookFigures) {
  const ObjectInfo sponge = info_of("{ifs: menger, primitive: cube, depth: 12}");
  EXPECT_NEAR(sponge.contraction.value(), 1 / 3.0, 1e-12);
  EXPECT_NEAR(sponge.dimension.value(), std::log(20) / std::log(3), 1e-6);
  EXPECT_FALSE(sponge.dimension_is_estimate);
  EXPECT_DOUBLE_EQ(sponge.leaves, std::pow(20, 12));
  expect_near(sponge.bounds.max, Vec3(1), 1e-4);
  EXPECT_LT(sponge.memory, 30e6);
  EXPECT_NEAR(info_of("{ifs: koch}").dimension.value(), std::log(4) / std::log(3), 1e-6);
  EXPECT_TRUE(info_of("{ifs: fern}").dimension_is_estimate);
}

// The centres of the leaves, and the ends of their axes: all are points of what is drawn.
void add_drawn_points(const Graph& graph, NodeId id, const Affine& placed, std::vector<Vec3>& points) {
  const auto add = [&](const Affine& frame) {
    for (const Vec3& end : {Vec3(0), Vec3(1, 0, 0), Vec3(0, -1, 0), Vec3(0, 0, 1)})
      points.push_back(placed(frame(end)));
  };
  for (const Leaf& leaf : graph[id].leaves) add(leaf.solid.frame);
  for (const Bead& bead : graph[id].beads) add(translation(Vec3(bead.center)) * scaling(bead.radius));
  for (const Instance& instance : graph[id].instances)
    add_drawn_points(graph, instance.node, placed * instance.map, points);
}

// From some two hundred of `some`.
double farthest_from(const std::vector<Vec3>& some, const std::vector<Vec3>& others) {
  double farthest = 0;
  for (size_t i = 0; i < some.size(); i += 1 + some.size() / 200) {
    double nearest = kInfinity;
    for (const Vec3& other : others) nearest = std::min(nearest, (some[i] - other).length2());
    farthest = std::max(farthest, nearest);
  }
  return std::sqrt(farthest);
}

TEST(SlowInfo, TheCollageBoundIsNeverBelowAMeasuredDistance) {
  for (std::uint64_t seed = 0; seed < 18; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Scene scene = scene_of("{ifs: fern, material: {color: [1, 1, 1]}}");
    GeometrySpec& spec = scene.objects[0].spec;
    Code& code = scene.objects[0].fractal.code();
    code = seed % 2 == 0 ? random_code(random, seed % 4 == 0) : random_similar_code(random, seed % 4 == 1);
    if (seed < 12) spec.depth = 1 + seed % 4;
    if (seed < 8) spec.generator = translation(random_point(random)) * scaling(random.uniform(0.05, 1.5));
    if (seed >= 15) spec.method = seed == 17 ? Method::kRandom : Method::kFixedPoint;
    spec.transform = scaling(2);
    const CompiledScene compiled = compile_scene(scene);
    const Model& model = *compiled.models[0];
    std::vector<Vec3> drawn;
    add_drawn_points(*model.graph, model.root.instance.node, model.root.instance.map, drawn);
    std::vector<Vec3> attractor = reachable_points(code, 0.006);
    for (Vec3& point : attractor) point *= 2;
    const double measured = std::max(farthest_from(drawn, attractor), farthest_from(attractor, drawn));
    const double bound = describe(compiled)[0].error_bound.value();
    EXPECT_GE(bound, measured);
    EXPECT_LT(bound, 30 * measured) << "a bound this loose says nothing";
  }
}

TEST(UntidyCodes, OneThatContractsOnlyAfterCompositionIsDrawnInFull) {
  const ObjectInfo info = info_of("{ifs: {maps: [[0, 1.2, 0.2, 0, 0, 0], [0.4, 0, 0, 0.4, 1, 1]]}}");
  EXPECT_NEAR(info.contraction.value(), 1.2, 1e-9);
  EXPECT_EQ(info.strategy.method, Method::kDeterministic);
}

TEST(UntidyCodes, OneThatContractsOnAverageFallsBackAndSaysSo) {
  const CompiledScene compiled =
      compile_scene(scene_of("{ifs: {maps: [[1.05, 0, 0, 1.05, 0, 0, 1], [0.2, 0, 0, 0.2, 1, 1, 1]]}}"));
  EXPECT_THAT(compiled.notes, testing::Contains(testing::HasSubstr("random iteration")));
}

// The first map shears, and holds x at 0.9999. Its fixed point is 10,000 units from where any orbit goes.
TEST(SlowUntidyCodes, OneThatBarelyContractsIsFramedByItsBody) {
  const CompiledScene compiled =
      compile_scene(scene_of("{ifs: {maps: [[0.9999, 0.3, 0, 0.5, 1, 0, 1], [0.3, 0, 0, 0.3, 0, 1, 1]]}}"));
  EXPECT_THAT(compiled.notes, testing::Contains(testing::HasSubstr("random iteration")));
  const double framed = box_around(compiled.models[0]->survey->hull).max.x;
  EXPECT_LT(framed, 30);
  EXPECT_LT(describe(compiled).at(0).bounds.max.x, 1.1 * framed);
}

TEST(SlowUntidyCodes, RandomIterationIsFramedByWhatItReaches) {
  const std::string code = "ifs: {maps: [[0.999, 0, 0, 0.5, 1, 0, 1], [0.3, 0, 0, 0.3, 0, 1, 1]]}";
  const auto reach = [&](const std::string& method) {
    return box_around(survey_of(scene_of("{" + code + ", method: " + method + "}").objects[0]).hull).max.x;
  };
  EXPECT_NEAR(reach("deterministic"), 1000, 1);
  EXPECT_LT(reach("random"), 30);  // thirty heads in a row
}

TEST(UntidyCodes, OneThatDivergesIsRefusedWithItsMapAndRatio) {
  const InputError error =
      refusal([] { info_of("{ifs: {maps: [[0.9, 0, 0, 0.9, 0, 0], [1.5, 0, 0, 1.5, 1, 1]]}}"); });
  EXPECT_THAT(error.what(), testing::AllOf(testing::HasSubstr("map 2"), testing::HasSubstr("1.5")));
}

TEST(SlowUntidyCodes, ARatioNearOneIsBuilt) {
  const ObjectInfo info =
      info_of("{ifs: {maps: [{scale: 0.999, rotate: 7}, {scale: 0.1, translate: [1, 0]}]}}");
  EXPECT_GT(info.leaves, 1000);
  EXPECT_NEAR(info.bounds.max.x, 1.1, 0.1);
}

TEST(CompiledScene, KeepsGeometryThatAChangeLeavesAlone) {
  Scene scene = scene_of("{ifs: fern}");
  const CompiledScene first = compile_scene(scene);
  scene.fog = Fog{.half_distance = 5};
  EXPECT_EQ(compile_scene(scene, kInfinity, &first).models[0], first.models[0]);
  scene.image.height *= 2;
  const CompiledScene finer = compile_scene(scene, kInfinity, &first);
  EXPECT_GT(describe(finer)[0].leaves, 2 * describe(first)[0].leaves);
}

}  // namespace frond::test::stage_test
