#include <fmt/core.h>

#include <set>

#include "scene/compile/compile.h"
#include "scene/graph/leaves.h"
#include "scene/yaml/load.h"
#include "tests/scene/codes.h"
#include "tests/scene/reading.h"

namespace frond::test::grown_test {

using Overrides = std::vector<std::string>;

constexpr const char* kTree = R"(
image: {width: 64, height: 64}
objects:
  - ifs:
      maps:
        - {scale: 0.7, rotate: {roll: 137, tilt: 20}, translate: [0, 1, 0]}
        - {scale: 0.6, rotate: {tilt: 55, turn: 180}, translate: [0, 1, 0]}
    condensation: {shape: branch, from: [0, 0, 0], to: [0, 1, 0], radius: [0.1, 0.07]}
)";
constexpr const char* kVary = "objects.0.vary={angle: 20, scale: 0.2, drop: 0.1}";

CompiledScene compiled(const Overrides& overrides, const std::string& yaml = kTree) {
  return compile_scene(parse_scene(yaml, "test.yaml", {}, overrides));
}

std::string copies(int count, const char* more = "") {
  return fmt::format("objects.0.scatter={{count: {}, region: {{min: [0, 0], max: [99, 99]}}, {}}}", count,
                     more);
}

// Of the whole object, or of one copy before it is placed.
std::vector<Solid> solids(const CompiledScene& scene, Shape shape, std::optional<size_t> copy = {}) {
  const Model& model = *scene.models[0];
  const Instance& root = model.root.instance;
  std::vector<Solid> found;
  for_each_leaf(*model.graph, copy ? Instance{.node = model.node(root.node).instances.at(*copy).node} : root,
                [&](const Leaf& leaf, const auto&) {
                  if (leaf.solid.shape == shape) found.push_back(leaf.solid);
                });
  return found;
}

Vec3 stalk_of(const Solid& blade) { return blade.frame({0, -1, -1}); }
double length_of(const Solid& blade) { return 2 * column(blade.frame.linear, 1).length(); }

bool has_point(const std::vector<Vec3>& points, const Vec3& point) {
  return std::ranges::any_of(points, [&](const Vec3& other) { return (other - point).length() < 1e-9; });
}

TEST(Vary, EachPieceTurnsAndScalesAboutItsFootWithinTheAmountsOrIsDropped) {
  const CompiledScene scene = compiled({kVary, copies(1000), "objects.0.depth=1", "objects.0.primitive=cube",
                                        "objects.0.generator={radius: 1}",
                                        "objects.0.ifs.maps=[{scale: 0.5, translate: [1, 2, 3]}]"});
  double kept = 0, most_angle = 0, least_scale = 1, most_scale = 1;
  Vec3 axes(0);
  for (size_t copy = 0; copy < 1000; ++copy) {
    for (const Solid& cube : solids(scene, Shape::kCube, copy)) {
      ++kept;
      expect_near(cube.frame.offset, {1, 2, 3});
      const double scale = std::cbrt(cube.frame.linear.determinant());
      const Mat3 turn = cube.frame.linear * (1 / scale);
      EXPECT_TRUE((turn * turn.transposed()).equalWithAbsError(Mat3(), 1e-9));
      most_angle = std::max(most_angle, degrees(std::acos((turn[0][0] + turn[1][1] + turn[2][2] - 1) / 2)));
      least_scale = std::min(least_scale, 2 * scale);
      most_scale = std::max(most_scale, 2 * scale);
      axes += absolute(
          Vec3(turn[2][1] - turn[1][2], turn[0][2] - turn[2][0], turn[1][0] - turn[0][1]).normalized());
    }
  }
  EXPECT_NEAR(kept, 900, 30);
  EXPECT_NEAR(most_angle, 19.9, 0.1);
  EXPECT_NEAR(least_scale, 0.805, 0.005);
  EXPECT_NEAR(most_scale, 1.195, 0.005);
  expect_near(axes / kept, Vec3(0.5), 0.04);  // as for axes that are even over the sphere
}

TEST(Vary, ADraftIsPartOfTheFinalTreeAndOnlyTheSeedChangesIt) {
  const auto feet = [](Overrides overrides) {
    overrides.insert(overrides.begin(), kVary);
    std::vector<Vec3> bases;
    for (const Solid& branch : solids(compiled(overrides), Shape::kBranch))
      bases.push_back(branch.frame({0, 0, -1}));
    return bases;
  };
  const std::vector<Vec3> fine = feet({"image.height=400", "image.width=400"});
  for (const Overrides& other : {Overrides{},
                                 {"objects.0.depth=4"},
                                 {"objects.0.detail=3", "image.seed=5"},
                                 {"camera.position=[9, 9, 9]"},
                                 {"objects.0.foliage={leaf: oak, size: 0.1}"},
                                 {"objects.0.material.color={by: address, length: 7}"}}) {
    const std::vector<Vec3> draft = feet(other);
    EXPECT_GT(draft.size(), 5u);
    EXPECT_LT(draft.size(), fine.size());
    for (const Vec3& foot : draft) ASSERT_TRUE(has_point(fine, foot)) << testing::PrintToString(other);
  }
  const std::vector<Vec3> reseeded = feet({"objects.0.vary.seed=1"});
  EXPECT_LE(std::ranges::count_if(reseeded, [&](const Vec3& foot) { return has_point(fine, foot); }),
            3);  // the trunk and its boughs
}

TEST(Vary, AHundredCopiesAllDifferAndATrillionLeavesAreNotExpanded) {
  const CompiledScene scene = compiled({kVary, copies(100), "objects.0.depth=5"});
  std::set<double> shapes;
  for (size_t copy = 0; copy < 100; ++copy) {
    double sum = 0;
    for (const Solid& branch : solids(scene, Shape::kBranch, copy)) sum += branch.frame.offset.length();
    shapes.insert(sum);
  }
  EXPECT_GE(shapes.size(), 97u);  // one in a hundred loses both of its boughs
  const CompiledScene deep = compiled({"objects.0.vary={angle: 20}", "objects.0.depth=40"});
  EXPECT_GT(deep.models[0]->leaf_count(), 1e12);
  EXPECT_LT(deep.models[0]->bytes, 4e7);
}

TEST(Vary, AFlatCodeStaysFlatHoweverItIsWritten) {
  for (const char* maps :
       {"[{scale: 0.7, rotate: 30, translate: [0, 1]}, {scale: 0.6, rotate: -40, translate: [0, 1]}]",
        "[{scale: 0.7, rotate: 30, translate: [0, 1, 0]}, {scale: 0.6, translate: [0, 1, 0]}]"}) {
    const auto branches = solids(
        compiled({kVary, "objects.0.depth=9", fmt::format("objects.0.ifs.maps={}", maps)}), Shape::kBranch);
    EXPECT_GT(branches.size(), 50u);
    for (const Solid& branch : branches) ASSERT_NEAR(branch.frame.offset.z, 0, 1e-9);
  }
}

TEST(Vary, StiffMapsStayAndDroopingOnesHang) {
  const auto branches = [](const char* map, const char* vary) {
    return solids(compiled({fmt::format("objects.0.ifs.maps=[{{scale: 0.9, translate: [0, 1, 0], {}}}]", map),
                            vary, "objects.0.depth=70"}),
                  Shape::kBranch);
  };
  const std::vector<Solid> stiff = branches("stiffness: 1", "objects.0.vary={angle: 90, scale: 1, drop: 1}");
  ASSERT_EQ(stiff.size(), 70u);
  for (const Solid& branch : stiff)
    EXPECT_NEAR(std::hypot(branch.frame.offset.x, branch.frame.offset.z), 0, 1e-9);
  int hanging = 0;
  for (const Solid& branch : branches("rotate: {tilt: 30}, droop: 1", "objects.0.vary=none"))
    hanging += column(branch.frame.linear, 2).normalized().y < -0.9999 ? 1 : 0;
  EXPECT_EQ(hanging, 69);
}

TEST(Foliage, AtADepthALeafStandsAtTheFootOfEachWord) {
  const CompiledScene scene = compiled({"objects.0.foliage={leaf: maple, size: 0.02}", "objects.0.depth=9"});
  std::vector<Vec3> feet;
  for (const Affine& word : all_words(scene.scene.objects[0].fractal.code(), 9)) feet.push_back(word.offset);
  const std::vector<Solid> leaves = solids(scene, Shape::kMesh);
  ASSERT_EQ(leaves.size(), feet.size());
  for (const Solid& leaf : leaves) EXPECT_TRUE(has_point(feet, stalk_of(leaf)));
}

TEST(Foliage, LeavesHaveTheirSizeInTheSceneAndAreTheSameInEveryView) {
  const Overrides leafy{kVary, "objects.0.foliage={leaf: oak, size: 0.05}"};
  const auto with = [&](const Overrides& more) {
    Overrides all = leafy;
    all.insert(all.end(), more.begin(), more.end());
    return solids(compiled(all), Shape::kMesh);
  };
  for (const Overrides& sized : {Overrides{},
                                 {"objects.0.transform={scale: 7}"},
                                 {copies(3, "scale: 4")},
                                 {copies(30, "scale: [0.2, 3]")}}) {
    const std::vector<Solid> leaves = with(sized);
    double sum = 0;
    for (const Solid& leaf : leaves) sum += length_of(leaf);
    EXPECT_NEAR(sum / static_cast<double>(leaves.size()), 0.05, 0.005) << testing::PrintToString(sized);
  }
  EXPECT_EQ(with({"image.height=2000"}), with({"camera.position=[0, 0, 9000]"}));
}

// By the definitions of a ball and of a cone.
bool holds(const Solid& solid, const Vec3& point) {
  const Vec3 at = inverse(solid.frame)(point);
  if (solid.shape == Shape::kSphere) return at.length() <= 1;
  return std::abs(at.z) <= 1 && std::hypot(at.x, at.y) <= std::lerp(1, solid.taper, (at.z + 1) / 2);
}

TEST(Foliage, ALeafLargerThanItsPlantGetsANote) {
  for (const auto& [size, notes] : {std::pair(9.0, 1u), {0.2, 0u}}) {
    const CompiledScene scene = compiled({fmt::format("objects.0.foliage={{leaf: oak, size: {}}}", size)});
    EXPECT_EQ(scene.models[0]->strategy.notes.size(), notes);
    EXPECT_EQ(solids(scene, Shape::kMesh).size() == 1, notes == 1);
  }
}

TEST(Wood, NoGapOpensWhereBranchesMeetWithinALevelOrBetweenLevels) {
  const char* const bent =
      "objects.0.condensation=[{shape: branch, from: [0, 0, 0], to: [0.3, 0.5, 0], radius: [0.1, 0.09]},"
      " {shape: branch, from: [0.3, 0.5, 0], to: [0, 1, 0], radius: [0.09, 0.07]}]";
  for (const char* way : {"objects.0.leaves=exact", "objects.0.ifs.maps.1.scale=[0.6, 0.5, 0.6]",
                          "objects.0.vary={angle: 40, scale: 0.3}"}) {
    const CompiledScene scene = compiled({bent, way, "objects.0.depth=3", "objects.0.primitive=cube"});
    const std::vector<Solid> branches = solids(scene, Shape::kBranch);
    std::vector<Solid> wood = solids(scene, Shape::kSphere);
    wood.insert(wood.end(), branches.begin(), branches.end());
    ASSERT_EQ(branches.size(), 14u);
    Random random(1);
    for (const Solid& branch : branches) {
      const Vec3 base = branch.frame({0, 0, -1});
      const double radius = svd(branch.frame.linear).values.z;
      const auto is_filled = [&](const Vec3& at) {
        return std::ranges::any_of(wood, [&](const Solid& solid) { return holds(solid, at); });
      };
      int gaps = 0;
      for (int i = 0; i < 200; ++i)
        gaps += is_filled(base + random_point(random).normalized() * (0.8 * radius)) ? 0 : 1;
      // The foot of the trunk meets nothing, and stays flat.
      EXPECT_EQ(gaps > 0, base.length() < 1e-9) << way << ' ' << base;
    }
  }
}

TEST(Wood, ASolidAppearsOnlyInItsSets) {
  constexpr const char* kSets = R"(
objects:
  - ifs: {sets: {a: [{scale: 0.5, of: b}, {scale: 0.5, translate: [1, 0, 0], of: b}], b: [{scale: 0.5, translate: [0, 1, 0]}]}}
    depth: 4
    primitive: hull
    condensation: [{shape: cube, radius: 1, of: A}, {shape: sphere, radius: 1, of: [b]}, {shape: branch, from: [5, 5], to: [9, 5], radius: 0.1}]
)";
  for (const Overrides& way : {Overrides{}, {"objects.0.vary={angle: 5}"}}) {
    const CompiledScene scene = compiled(way, kSets);
    EXPECT_EQ(solids(scene, Shape::kCube).size(), 1u);
    EXPECT_EQ(solids(scene, Shape::kSphere).size(), 6u);
    EXPECT_EQ(solids(scene, Shape::kBranch).size(), 7u);
  }
  EXPECT_EQ(solids(compiled({"objects.0.ifs.show=b"}, kSets), Shape::kCube).size(), 0u);
}

TEST(Plant, EachSpeciesIsAsTallAsInLifeAndStandsOnTheGround) {
  for (const auto& [name, height] : {std::pair("oak", 15.0),
                                     {"birch", 17},
                                     {"spruce", 22},
                                     {"willow", 10},
                                     {"fern", 0.7},
                                     {"grass", 0.35}}) {
    const CompiledScene scene = compiled({}, fmt::format("objects: [{{plant: {}}}]", name));
    EXPECT_NEAR(box_around(scene.surveys[0]->hull).max.y / height, 1, 0.25) << name;
    EXPECT_NEAR(scene.site.height, 0, 0.02) << name;
    EXPECT_THAT(scene.notes, testing::IsEmpty()) << name;
  }
}

TEST(Plant, KeysBesideItReplaceItsOwn) {
  const auto spec = [](const char* keys) {
    return parse_scene(fmt::format("objects: [{{plant: oak, {}}}]", keys), "a").objects[0].spec;
  };
  const GeometrySpec own = spec("");
  EXPECT_EQ(spec("vary: {angle: 3}").vary, Vary{3});
  EXPECT_EQ(spec("vary: {seed: 3}").vary, (Vary{own.vary->angle, own.vary->scale, own.vary->drop, 3}));
  EXPECT_EQ(spec("foliage: {size: 0.5}").foliage->size, 0.5);
  EXPECT_EQ(spec("foliage: {size: 0.5}").mesh, own.mesh);
  EXPECT_TRUE(spec("condensation: []").condensation.empty());
}

TEST(Forest, BadKeysAreRefusedWithTheirPlace) {
  const std::string sown = "objects: [{ifs: fern, scatter: {count: 9, region: {min: [0, 0], max: [1, 1]}, ";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"objects: [{plant: ^oaks}]", "did you mean 'oak'"},
      {"objects: [{ifs: fern, ^plant: oak}]", "not both"},
      {"objects: [^{depth: 2}]", "needs 'ifs', 'plant', 'shape', 'lsystem', 'eisenscript' or 'escape'"},
      {"objects: [{ifs: fern, vary: {drop: ^5}}]", "0 to 1"},
      {"objects: [{ifs: {julia: [0, 1]}, vary: ^{angle: 5}}]", "needs affine maps"},
      {"objects: [{ifs: fern, method: random, foliage: ^{leaf: oak, size: 1}}]", "'method: deterministic'"},
      {"objects: [{ifs: fern, foliage: ^{leaf: oak}}]", "needs 'size'"},
      {"objects: [{plant: oak, ^primitive: cube}]", "beside 'foliage'"},
      {"objects: [{ifs: fern, material: {color: ^{by: leaf, palette: [[1, 0, 0]]}}}]", "needs 'foliage'"},
      {"objects: [{ifs: fern, condensation: {shape: sphere, radius: 1, ^of: a}}]", "without 'sets'"},
      {"objects: [{plant: oak, condensation: {shape: sphere, radius: 1, of: ^root}}]", "there is no set"},
      {"objects: [{shape: sphere, radius: 1, ^depth: 2}]", "on this shape"},
      {"objects: [{shape: ^cube}]", "needs 'min' and 'max', or 'radius'"},
      {"objects: [{ifs: fern, ^radius: 1}]", "without 'shape'"},
      {"objects: [{ifs: ^{maps: [{scale: 0.99999, translate: [0, 1]}]}, vary: {angle: 1}}]",
       "shrink too slowly"},
      {"objects: [{ifs: ^{maps: [{scale: 0.9}, {scale: 0.9, translate: [1, 0]}]}, foliage: {leaf: oak, size: "
       "0.01}}]",
       "overlap too much"},
      {sown + "avoid: [{path: ^[[0, 0]], width: 1}]}}]", "at least two"},
      {sown + "density: ^{}}}]", "needs 'image' or 'clumps'"},
      {"ground: {water: true, ^paths: []}\nobjects: []", "all water"},
      {"mist: {density: 1, fade: ^-1}\nobjects: []", "expected"}};
  for (const auto& [marked, cause] : cases)
    expect_refused_at(marked, cause, [](const std::string& text) { compiled({}, text); });
}

}  // namespace frond::test::grown_test
