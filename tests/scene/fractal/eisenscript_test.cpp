// EisenScript. Each .txt in tests/data/scripts lists what Structure Synth 1.5 builds from its .es.
#include <fmt/core.h>

#include <set>
#include <sstream>

#include "scene/base/srgb.h"
#include "scene/formats/script_file.h"
#include "scene/yaml/load.h"
#include "tests/scene/grammars.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::test::eisenscript_test {

using testing::Contains;
using testing::HasSubstr;

CompiledScene compile_script(const std::string& text, const std::string& keys = "") {
  return compile_object(fmt::format("eisenscript: {{text: \"{}\", {}}}", text, keys));
}

// As a line of those lists: a box's edges and corner, or a sphere's centre and radius, and then the colour.
std::vector<double> listed(const ColoredSolid& solid) {
  const Affine& frame = solid.frame;
  std::vector<double> numbers;
  const auto add = [&](const Vec3& v, double last) { numbers.insert(numbers.end(), {v.x, v.y, v.z, last}); };
  for (int axis = 0; axis < 3 && solid.shape == Shape::kCube; ++axis) add(column(frame.linear, axis) * 2, 0);
  solid.shape == Shape::kCube ? add(frame(Vec3(-1)), 1) : add(frame.offset, norm(frame.linear));
  for (int channel = 0; channel < 3; ++channel) numbers.push_back(srgb_from_linear(solid.color[channel]));
  return numbers;
}

TEST(EisenScript, GivesTheSolidsThatStructureSynthGives) {
  for (const std::string name : {"retire", "steps", "limits", "depth"}) {
    SCOPED_TRACE(name);
    std::vector<std::vector<double>> ours;
    for (const ColoredSolid& solid :
         solids_in(compile_object("eisenscript: {file: ../tests/data/scripts/" + name + ".es}")))
      ours.push_back(listed(solid));
    std::istringstream lines(contents_of(source_path("tests/data/scripts/" + name + ".txt")));
    for (std::string line; std::getline(lines, line);) {
      std::istringstream words(line.substr(line.find(' ')));
      const std::vector<double> theirs{std::istream_iterator<double>(words), {}};
      const auto same = std::ranges::find_if(ours, [&](const std::vector<double>& own) {
        for (size_t i = 0; i < own.size() && own.size() == theirs.size(); ++i) {
          if (std::abs(own[i] - theirs[i]) > (i + 3 < own.size() ? 2e-5 : 0.51 / 255)) return false;
        }
        return own.size() == theirs.size();
      });
      ASSERT_NE(same, ours.end()) << line;
      ours.erase(same);
    }
    EXPECT_EQ(ours.size(), 0u);
  }
}

std::string sponge(int depth) {
  std::string text = fmt::format("r rule r md {} > box {{", depth);
  for (int i = 0; i < 27; ++i) {
    const int x = i % 3 - 1, y = i / 3 % 3 - 1, z = i / 9 - 1;
    if (x * x + y * y + z * z > 1) text += fmt::format("{{s 1/3 x {} y {} z {}}} r ", x, y, z);
  }
  return text + '}';
}

TEST(EisenScript, IsSharedUnlessItsOwnLimitStopsIt) {
  const CompiledScene deep = compile_script(sponge(10), "maxobjects: none");
  EXPECT_EQ(deep.models[0]->leaf_count(), std::pow(20, 10));
  EXPECT_LT(deep.models[0]->bytes, 1e6);
  expect_near(box_around(deep.surveys[0]->hull).min, Vec3(0), 1e-9);
  expect_near(box_around(deep.surveys[0]->hull).max, Vec3(1), 1e-9);
  EXPECT_THAT(compile_script(sponge(10)).notes, Contains(HasSubstr("`maxobjects` of 100000")));
  EXPECT_EQ(compile_script("r rule r {box {x 1} r}", "maxdepth: 12").models[0]->leaf_count(), 10);
}

TEST(EisenScript, ChoosesByWeightAndBySeed) {
  const auto boxes = [](const std::string& start, int seed) {
    std::set<double> places;
    for (const Solid& solid : solids_in(compile_script(start + " 4000 * {x 1} r rule r w 3 {} rule r {box}",
                                                       fmt::format("seed: {}", seed))))
      places.insert(solid.frame.offset.x);
    return places;
  };
  EXPECT_NEAR(static_cast<double>(boxes("", 1).size()), 1000, 4 * std::sqrt(4000 * 0.25 * 0.75));
  EXPECT_EQ(boxes("", 1), boxes("set seed 7", 1));
  EXPECT_NE(boxes("", 1), boxes("", 2));
  for (const char* start : {"set syncrandom true", "set seed initial"}) {
    std::set<size_t> counts;
    for (int seed = 0; seed < 12; ++seed) counts.insert(boxes(start, seed).size());
    EXPECT_EQ(counts, (std::set<size_t>{0, 4000})) << start;
  }
  std::set<float> reds;
  for (const ColoredSolid& solid :
       solids_in(compile_script("set colorpool list:Red,#00f 50 * {x 1 color random} box")))
    reds.insert(solid.color.x);
  EXPECT_EQ(reds, (std::set<float>{0, 1}));
}

TEST(EisenScript, DrawsItsOtherSolids) {
  const auto bounds = [](const std::string& text) {
    return box_around(compile_script(text).surveys[0]->hull);
  };
  EXPECT_EQ(compile_script("grid").models[0]->leaf_count(), 12);
  expect_near(bounds("{s 3 1 1} line").size(), {3, 0, 0}, 0.15);
  expect_near(bounds("{x 2} dot").center(), {2.5, 0.5, 0.5});
  expect_near(bounds("triangle[0,0,0; 2,0,0; 0,3,0]::a").size(), {2, 3, 0}, 0.01);
  expect_near(bounds("{z 4} r rule r {mesh}").size(), {1, 1, 4}, 0.01);
}

TEST(EisenScript, BringsItsBackgroundAndCamera) {
  const std::string object =
      "objects: [eisenscript: {text: 'set background #fff set scale 2 set translation [2 0 -20] set pivot [0 "
      "1 0] "
      "set rotation [0 0 -1 0 1 0 1 0 0] box'}]";
  const Scene scene = parse_scene(object, "s.yaml");
  EXPECT_EQ(scene.background, Color(1));
  expect_near(*scene.camera.position, {10, 1, 1});
  expect_near(*scene.camera.look_at, {0, 1, 1});
  const Scene own = parse_scene(object + "\ncamera: {fov: 30}\nbackground: [0, 0, 1]", "s.yaml");
  EXPECT_EQ(own.background, Color(0, 0, 1));
  EXPECT_FALSE(own.camera.position);
}

TEST(EisenScript, IsFramedInFrontOfItsBackdrop) {
  for (const double side : {-1, 1}) {
    const CompiledScene compiled = compile_script(fmt::format("{{s 200 200 0.1}} box {{z {}}} sphere", side));
    EXPECT_GT(compiled.view.eye.z * side, 1);
    EXPECT_LT(compiled.view.eye.length(), 10);
  }
}

TEST(EisenScript, NotesWhatItCannotHonour) {
  for (const auto& [text, note] :
       std::map<std::string, std::string>{{"{a 0.5} box", "`alpha`"},
                                          {"set raytracer::dof [0.2, 0.1] box", "raytracer::"},
                                          {"template::begin box", "template"},
                                          {"set colorpool image:a.png box", "image:"},
                                          {"r rule r {set maxdepth 9 box}", "whole script"}})
    EXPECT_THAT(compile_script(text).notes, Contains(HasSubstr(note)));
}

EisenScript parsed(const std::string& bytes) { return parse_script(decode_text(bytes, "a.es")); }

TEST(EisenScript, ReadsAFileHoweverItIsSaved) {
  const std::string text =
      "#define Turn 6 (float:0-90)\n#define both rx Turn ry -Turn\nSET MaxDepth 9\n2*{both S 1/2 Color "
      "RED}R1 /* a\nb */\nRule r1 MD 2>Box{ r1 } // end\n";
  const EisenScript plain =
      parsed("set maxdepth 9 2 * { rx 6 ry -6 s 0.5 color #f00 } r1 rule r1 md 2 > box { r1 }");
  for (const auto& [how, bytes] : as_people_save(text, "//")) EXPECT_TRUE(parsed(bytes) == plain) << how;
  EXPECT_TRUE(parsed("#define Hue 9\n{ hue Hue } box") == parsed("#define Nine 9\n{ hue NINE } box"));
  const double drawn =
      solids_in(compile_script("#define most 5\\n{x random[4,most]} box"))[0].frame.offset.x - 0.5;
  EXPECT_TRUE(drawn > 4 && drawn < 5) << drawn;
}

TEST(EisenScript, AnErrorPointsAtTheCharacter) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"/* é\n */ { x 1 } ^spere", "did you mean 'sphere'"},
           {"{ x 1 ^box", "a step"},
           {"{ s 1 2 ^} box", "a number"},
           {"{ color ^reddish } box", "a colour"},
           {"r rule r ^{ box\nrule q { box }", "not closed"},
           {"set ^maxdeph 3", "did you mean 'maxdepth'"},
           {"set pivot ^[1 2] box", "3 numbers"},
           {"3 ^{ x 1 } box", "'*'"},
           {"{ x 1 }^", "the end of the script"},
           {"#define a b a\n{ ^a } box", "in terms of itself"},
           {"// A film\n^#javascript\nBuilder.load(\"a.es\"); a[", "JavaScript"}})
    expect_refused_at(text, cause, [](const std::string& bytes) { parsed(bytes); });
  expect_refused_at("objects:\n- eisenscript:\n    text: |\n      r\n\n      rule r { { x ^one } box }\n",
                    "a number", [](const std::string& text) { parse_scene(text, "s.yaml"); });
}

TEST(SlowEisenScript, NeitherHangsNorOverflows) {
  const std::string lifted = "maxobjects: none, maxdepth: 100002";
  for (const char* chain : {"r rule r {box {x 1 rz 0.001} r}", "100000 * {x 1} box"})
    EXPECT_EQ(compile_script(chain, lifted).models[0]->leaf_count(), 100'000);
  std::string rules = "set maxdepth 200000 r0 rule r100000 {box}";
  for (int i = 0; i < 100'000; ++i) rules += fmt::format("\nrule r{} {{r{}}}", i, i + 1);
  EXPECT_EQ(analyse(parsed(rules)).derivation->solids(), 1);
  EXPECT_THAT(compile_script("r rule r {r r}").notes, Contains(HasSubstr("draws nothing")));
  EXPECT_LT(compile_script("r rule r {box r r}").models[0]->leaf_count(), 20);
  EXPECT_THAT(compile_script("r rule r {box {rz 1} r r}").notes, Contains(HasSubstr("slow to trace")));

  // Each link of this chain is placed twice, so it cannot be folded into its parent.
  const CompiledScene comb = compile_script("r rule r {{y 2} r tooth} rule tooth {box {x 2} tooth}",
                                            "maxobjects: none, maxdepth: 3003");
  EXPECT_EQ(comb.models[0]->leaf_count(), 3000.0 * 3001 / 2);
  std::vector<int> heights;
  for (const Node& node : *comb.models[0]->graph) {
    int height = 0;
    for (const Instance& instance : node.instances) height = std::max(height, heights[instance.node] + 1);
    heights.push_back(height);
  }
  EXPECT_LT(heights.back(), 12);

  for (const std::string text : {"r rule r {box r {rz 1} r}", "r rule r {box {s 2} r}"}) {
    const auto keys = [&](int depth) {
      return fmt::format("eisenscript: {{text: '{}', maxobjects: none, maxdepth: {}}}", text, depth);
    };
    const int depth = depth_that_fits(refusal_of_object(keys(1000)));
    EXPECT_NO_THROW(compile_object(keys(depth)));
    EXPECT_THROW(compile_object(keys(depth + 1)), InputError);
  }
}

TEST(SlowEisenScript, DrawsRealScripts) {
  const std::filesystem::path folder = source_path("../shared/eisenscript");
  if (!exists(folder)) GTEST_SKIP() << "no real scripts at " << folder;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    if (!is_script_file(file)) continue;
    EXPECT_GT(analyse(parsed(contents_of(file))).derivation->solids(), 0) << file;
  }
}

}  // namespace frond::test::eisenscript_test
