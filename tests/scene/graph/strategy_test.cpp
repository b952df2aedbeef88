// Every key of every kind of object takes effect or is named, and what cannot fit gives way with a note.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "scene/base/hash.h"
#include "scene/compile/compile.h"
#include "scene/graph/leaves.h"
#include "scene/yaml/load.h"
#include "tests/renderer/pictures.h"
#include "tests/support/folder.h"

namespace frond::test::strategy_test {

using testing::Contains;
using testing::HasSubstr;

constexpr const char* kFormulas =
    "{maps: [{formula: [x/2 + 0.1*sin(y), y/2]}, [0.5, 0, 0, 0.5, 1, 0], [0.5, 0, 0, 0.5, 0, 1]]}";

CompiledScene compiled_with(const std::string& object, double memory = kInfinity, int side = 40) {
  const std::string text =
      fmt::format("image: {{width: {0}, height: {0}}}\nlights: []\nobjects: [{{{1}}}]", side, object);
  return compile_scene(parse_scene(text, "s.yaml", source_path("examples")), memory);
}

std::uint64_t digest_of_leaves(const Model& model) {
  std::uint64_t digest = 0;
  for_each_leaf(*model.graph, model.root.instance, [&](const Leaf& leaf, const std::vector<HalfSpace>&) {
    for (const double number :
         {leaf.solid.frame.offset.x, leaf.solid.frame.offset.y, leaf.solid.frame.linear[0][0]})
      digest = mix(digest, std::bit_cast<std::uint64_t>(number));
  });
  return digest;
}

// A key that only asks for what would be done anyway changes nothing, and is not idle.
bool asks_for_the_usual(const std::string& key, const Strategy& usual, const Traits& traits) {
  if (key == "method: fixed-point") return usual.source.cover != nullptr;
  if (key == "method: random") return usual.method == Method::kRandom;
  if (!traits.is_affine || usual.method != Method::kDeterministic) return false;
  return key == "leaves: beads" || (key == "leaves: exact" && usual.exact);
}

TEST(SlowStrategy, EveryKeyOfEveryKindTakesEffectOrIsNamed) {
  int idle = 0, effective = 0;
  for (const std::string kind :
       {"fern", "sierpinski-triangle", kFormulas, "{julia: [-0.1, 0.7]}", "indra-spirals", "apollonian",
        "{name: apollonian, min_radius: 0.05}", "{file: rosette.flame}"}) {
    for (const std::string way : {"", "method: random, points: 500, ", "method: fixed-point, ",
                                  "method: fixed-point, cells: 9, ", "depth: 2, "}) {
      const std::string object = fmt::format("ifs: {}, {}", kind, way);
      const auto attempt = [&](const std::string& key) -> std::optional<CompiledScene> {
        try {
          return compiled_with(object + key);
        } catch (const InputError&) {
          return std::nullopt;
        }
      };
      const std::optional<CompiledScene> plain = attempt("primitive: sphere");
      if (!plain) continue;
      const Model& usual = *plain->models[0];
      for (const std::string key :
           {"method: random", "method: fixed-point", "points: 300", "cells: 7", "depth: 1", "detail: 4",
            "leaves: exact", "leaves: beads", "generator: {radius: 0.7}"}) {
        const std::optional<CompiledScene> changed = attempt(key);
        if (!changed) continue;
        const std::string name = '`' + key.substr(0, key.find(':')) + '`';
        const bool is_named = testing::Value(changed->notes, Contains(HasSubstr(name + " has no effect")));
        const bool takes_effect = digest_of_leaves(*changed->models[0]) != digest_of_leaves(usual);
        EXPECT_FALSE(is_named && takes_effect) << object << key;
        EXPECT_TRUE(is_named || takes_effect ||
                    asks_for_the_usual(key, usual.strategy, usual.survey->fractal->traits()))
            << object << key;
        idle += is_named;
        effective += takes_effect;
      }
    }
  }
  EXPECT_GT(idle, 30);
  EXPECT_GT(effective, 30);
}

TEST(Strategy, IdleKeysOfMaterialsAndShadingAreNamed) {
  const auto notes = [](const std::vector<std::string>& overrides) {
    return notes_on(place_scene(scene_from("objects: [{ifs: sponge, material: {metal: true}}]", overrides)));
  };
  EXPECT_THAT(notes({"image={bounces: 3, clamp: 2}"}), testing::IsEmpty());
  EXPECT_THAT(notes({"image={bounces: 4, clamp: 2, shading: classic}"}),
              testing::ElementsAre(HasSubstr("`bounces`"), HasSubstr("`clamp`")));
  EXPECT_THAT(notes({"objects.0.material.translucency=0.5"}),
              testing::ElementsAre(HasSubstr("`translucency`")));
  EXPECT_THAT(notes({"objects.0.material={metal: 0.5, translucency: 0.5}"}), testing::IsEmpty());
  EXPECT_THAT(notes({"ground={material: {metal: 1, specular: 1}}"}),
              testing::ElementsAre(HasSubstr("`specular`")));
}

TEST(Strategy, KeysThatWaterOrAScatterOverrulesAreNamed) {
  const auto expect_idle = [](const std::string& setting, const char* key) {
    const std::string text = R"(
image: {width: 40, height: 30, samples: 2}
ground: {water: true, material: {specular: 0}}
objects: [{ifs: sponge, depth: 1, transform: {scale: 2}, scatter: {count: 3, region: {min: [0, 0], max: [9, 9]}}}])";
    const Scene changed = scene_from(text, {setting});
    EXPECT_THAT(notes_on(place_scene(changed)), testing::ElementsAre(HasSubstr(key)));
    EXPECT_LT(block_difference(picture_of(changed), picture_of(scene_from(text)), 1), 1e-4) << setting;
  };
  expect_idle("ground.material.specular=1", "`specular`");
  expect_idle("ground.material.roughness=0.7", "`roughness`");
  expect_idle("objects.0.transform=[{scale: 2}, {translate: [0, 4, 0]}]", "`translate`");
}

TEST(Strategy, GivesItsReasons) {
  const auto reason = [](const std::string& object) {
    return compiled_with(object).models[0]->strategy.reasons.at(0);
  };
  EXPECT_EQ(reason("ifs: sponge"), "exact leaves in shared tiers, since every map keeps shapes");
  EXPECT_THAT(reason("ifs: fern"), HasSubstr("would distort"));
  EXPECT_THAT(reason("ifs: {maps: [[1.1, 0, 0, 1.1, 0, 0, 0.5], [0.1, 0, 0, 0.1, 1, 0, 0.5]]}"),
              HasSubstr("no other method"));
}

double median_bead(const Model& model) {
  std::vector<double> radii;
  for_each_leaf(*model.graph, model.root.instance, [&](const Leaf& leaf, const std::vector<HalfSpace>&) {
    radii.push_back(leaf.solid.frame.linear[0][0]);
  });
  std::ranges::sort(radii);
  return radii[radii.size() / 2];
}

TEST(SlowFallback, BeadsGrowByAsMuchAsTheNoteSays) {
  for (const std::string kind :
       {"fern, depth: 30", kFormulas, "{julia: [-0.1, 0.7]}", "{file: rosette.flame}"}) {
    SCOPED_TRACE(kind);
    const CompiledScene fine = compiled_with("ifs: " + kind, kInfinity, 700);
    const CompiledScene coarse = compiled_with("ifs: " + kind, 1, 700);
    EXPECT_THAT(fine.notes, testing::IsEmpty());
    const std::string start = "object 1: too many beads to store, so the finest are ";
    ASSERT_THAT(coarse.notes, testing::ElementsAre(testing::StartsWith(start)));
    EXPECT_LT(coarse.models[0]->bytes, 1.6e6);
    EXPECT_NEAR(median_bead(*coarse.models[0]) / median_bead(*fine.models[0]) /
                    std::stod(coarse.notes[0].substr(start.size())),
                1, 0.1);
  }
}

TEST(SlowFallback, ShadowsGiveWayBeforeTheCamerasDetail) {
  Scene scene = load_scene(source_path("tests/faults/film-shadow.yaml"), {"image={width: 640, height: 480}"});
  scene.objects[0].options.may_pack = false;
  EXPECT_THAT(compile_scene(scene).notes, testing::IsEmpty());
  const CompiledScene limited = compile_scene(scene, 1);
  EXPECT_THAT(limited.notes, testing::ElementsAre(HasSubstr("its shadows and images are coarser")));
  scene.lights->clear();
  EXPECT_GE(limited.models[0]->leaf_count(), compile_scene(scene).models[0]->leaf_count());
}

TEST(SlowFallback, OnlyTheSpheresThatCannotBeSeenAreLeftOut) {
  const auto picture = [](double memory, const char* note) {
    const CompiledScene compiled = compile_scene(
        scene_from("image: {width: 160, height: 160, samples: 1, filter: none, shading: classic}\n"
                   "camera: {type: orthographic}\n"
                   "lights: [{type: ambient}]\nobjects: [{ifs: soddy}]"),
        memory);
    EXPECT_EQ(testing::Value(compiled.notes, testing::ElementsAre(HasSubstr(note))), memory < kInfinity)
        << testing::PrintToString(compiled.notes);
    return picture_of(*build_world(compiled));
  };
  const char* const note = "those that the camera does not see directly";
  EXPECT_LT(block_difference(picture(4.5e6, note), picture(kInfinity, note), 1), 1e-3);
}

TEST(Tiers, AMeshWithAHoleStaysALineUnderASingularMap) {
  const TempFolder folder;
  folder.write("bars.obj",
               "v -2 0 0\nv -1.9 0 0\nv -2 10 0\nv 2 0 0\nv 1.9 0 0\nv 2 10 0\nf 1 2 3\nf 4 6 5\n");
  const Scene scene = parse_scene(R"(
image: {width: 200, height: 200, samples: 16, shading: classic, filter: box}
camera: {type: orthographic, position: [0, 2, 9], look_at: [0, 2, 0], height: 12}
lights: [{type: ambient}]
background: [0, 0, 0]
objects: [{ifs: {maps: [[0, 0, 0, 0.4, 0, 0]]}, depth: 1, primitive: {mesh: bars.obj}, generator: mesh, material: {color: [1, 1, 1]}}])",
                                  "s.yaml", folder.path());
  const double length = 200 * 4.0 / 12;
  EXPECT_NEAR(mean_color(picture_of(scene)).y * 200 * 200 / length, 1.5, 0.2);
}

}  // namespace frond::test::strategy_test
