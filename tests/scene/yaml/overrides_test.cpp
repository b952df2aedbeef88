#include "scene/yaml/load.h"
#include "tests/scene/reading.h"

namespace frond::overrides_test {

using testing::ElementsAre;

Scene two_ferns(const std::vector<std::string>& overrides) {
  return parse_scene("sky: true\nobjects: [&a {ifs: fern, depth: 2, material: {colour: [1, 1, 1]}}, *a]",
                     "s.yaml", {}, overrides);
}

TEST(Override, DoesNotLeakThroughAnAlias) {
  const Scene scene = two_ferns({"objects.0.material.color.1=0"});
  EXPECT_EQ(scene.objects[0].material.color, Color(1, 0, 1));
  EXPECT_EQ(scene.objects[1].material.color, Color(1, 1, 1));
}

TEST(Override, ReachesEveryElementAndTheLastOneWins) {
  const Scene scene = two_ferns({"objects.*.depth=5", "Objects.1.DEPTH = 010"});
  EXPECT_EQ(scene.objects[0].spec.depth, 5);
  EXPECT_EQ(scene.objects[1].spec.depth, 10);
}

TEST(Override, MakesWhatIsMissingAndSpellsOutShortForms) {
  const Scene scene = two_ferns(
      {"camera.position=[\u22121,\u00a01/2, .5]\r", "sky.clouds.cover=1", "objects.0.ifs.lift=auto"});
  EXPECT_EQ(scene.camera.position, Vec3(-1, 0.5, 0.5));
  EXPECT_EQ(scene.sky->clouds->cover, 1);
  EXPECT_FALSE(scene.objects[0].fractal.code().planar);
}

TEST(Override, NullRemoves) {
  const Scene scene = two_ferns({"objects.0=null", "objects.0.depth=~"});
  ASSERT_EQ(scene.objects.size(), 1u);
  EXPECT_EQ(scene.objects[0].spec.depth, std::nullopt);
  EXPECT_EQ(two_ferns({"objects.0.depth=null", "objects.*.depth=null"}).objects[1].spec.depth, std::nullopt);
  EXPECT_FALSE(two_ferns({"sky=null"}).sky);
}

TEST(Override, ASweptNullWithNothingToRemoveIsFoundBeforeAnyFrameRenders) {
  EXPECT_EQ(two_ferns({"sweep={sky: [true, null]}"}).sweep.size(), 1u);
  EXPECT_THROW(two_ferns({"sweep={sky: [true, null]}", "sky=null"}), InputError);
}

TEST(Override, IsRecordedAndChangesTheDigest) {
  const Provenance changed = two_ferns({"objects.0.depth=3"}).provenance;
  EXPECT_THAT(changed.overrides, ElementsAre("objects.0.depth=3"));
  EXPECT_NE(changed.digest, two_ferns({}).provenance.digest);
  EXPECT_EQ(two_ferns({"objects.0.depth=2", "image.samples=1"}).provenance.digest,
            two_ferns({}).provenance.digest);
}

TEST(Override, ErrorsPointIntoTheArgument) {
  const std::vector<std::pair<std::string, std::string>> cases{{"^depth", "PATH=VALUE"},
                                                               {"image.^.width=3", "path"},
                                                               {"^objects[0].depth=3", "lights.0.orbit"},
                                                               {"image.^widht=3", "did you mean 'width'"},
                                                               {"image.width=^", "expected a value"},
                                                               {"camera.fov=^38,5", "decimal comma"},
                                                               {"camera.up=[0, ^x, 0]", "expected a number"},
                                                               {"background=^#ff0000", "quote"},
                                                               {"objects.^2.depth=3", "from 0 to 1"},
                                                               {"lights.^0.orbit=3", "no list"},
                                                               {"objects.0.depth.^x=3", "has no part"},
                                                               {"^fgo=null", "to remove"},
                                                               {"^anchors.a=1", "no effect"}};
  for (const auto& [marked, cause] : cases) {
    test::expect_refused_at(marked, cause, [](const std::string& argument) { two_ferns({argument}); });
  }
  EXPECT_THAT(test::refusal([] { two_ferns({"fog=3"}); }).what(), testing::StartsWith("--set:1:5: "));
}

TEST(SweepText, SplitsListsAndFillsRanges) {
  EXPECT_EQ(parse_sweep("lights.0.orbit=0,75").path, "lights.0.orbit");
  EXPECT_THAT(parse_sweep("a=0,75").values, ElementsAre("0", "75"));
  EXPECT_THAT(parse_sweep("a=fern").values, ElementsAre("fern"));
  EXPECT_THAT(parse_sweep("a=[1,2],{b: 3},'#fff',\"x,y\"").values,
              ElementsAre("[1, 2]", "{b: 3}", "\"#fff\"", "\"x,y\""));
  EXPECT_THAT(parse_sweep("a=0.1:0.4:4").values, ElementsAre("0.1", "0.2", "0.3", "0.4"));
  EXPECT_THAT(parse_sweep("a=\u22121:1:3").values, ElementsAre("-1", "0", "1"));
  EXPECT_THAT(parse_sweep("a=-0.1:0.2:4").values, ElementsAre("-0.1", "0", "0.1", "0.2"));
  EXPECT_THAT(parse_sweep("a=-0.3:0.1:5").values, ElementsAre("-0.3", "-0.2", "-0.1", "0", "0.1"));
}

TEST(SweepText, ErrorsPointIntoTheArgument) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"a=^1:2", "FROM:TO:COUNT"},    {"a=1:^x:3", "a number"}, {"a=1:2:^0", "1 or more"},
      {"a^=", "at least one"},        {"a=1,^,2", "a value"},   {"a=^0,5:1:3", "decimal comma"},
      {"a=^#ff0000,#00ff00", "quote"}};
  for (const auto& [marked, cause] : cases) test::expect_refused_at(marked, cause, parse_sweep);
}

TEST(SweepText, TheValuesInASceneWorkAsOverrides) {
  const std::string text = R"(
objects: [{ifs: fern}]
sweep:
  objects.0.material: [{color: "#fff"}, {metal: 1}]
  output: ['a: "b", \c.png', "null"]
  camera.fov: {from: 10, to: 20, count: 2}
  image.seed: 3:4:2
)";
  const auto frame = [&](size_t index) {
    std::vector<std::string> overrides;
    for (const SweepPath& sweep : parse_scene(text, "s").sweep)
      overrides.push_back(sweep.path + "=" + sweep.values.at(index));
    return parse_scene(text, "s", {}, overrides);
  };
  EXPECT_EQ(frame(0).objects[0].material.color, Color(1));
  EXPECT_EQ(frame(0).output.at(0), "a: \"b\", \\c.png");
  EXPECT_EQ(frame(1).output.at(0), "null");
  EXPECT_EQ(frame(1).camera.fov, 20);
  EXPECT_EQ(frame(1).image.seed, 4u);
}

}  // namespace frond::overrides_test
