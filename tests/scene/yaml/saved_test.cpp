#include "scene/base/random.h"
#include "scene/yaml/load.h"
#include "tests/scene/reading.h"

namespace frond::saved_test {

using test::replace_all;

constexpr const char* kClean = R"(image: {samples: 100000, shading: classic}
output: "l'été #1.png"
camera:
  position: [1.5, -0.5, 2]
  look_at: [0, 0, 0]
  fov: 38
lights:
  - {type: point, position: [-3, 5, 4], color: "#ffe0c0"}
  - {type: point, position: [3, 5, 4], color: "#ffe0c0"}
objects:
  - generator: {center: [0, 0, 0], radius: 1}
    material: {color: [0.5, 0.25, 1]}
    ifs:
      maps:
        - {scale: 0.5, translate: [0, 0.5, 0]}
        - {scale: 0.5, fixed_point: [-0.25, 0, 0]}
)";

void expect_clean(const std::string& how, const std::string& bytes) {
  SCOPED_TRACE(how);
  test::expect_same_scene(parse_scene(bytes, "saved.yaml"), parse_scene(kClean, "clean.yaml"));
}

TEST(Saved, EncodingsAndLineEndsChangeNothing) {
  for (const auto& [how, bytes] : test::as_people_save(kClean, "#")) {
    expect_clean(how, bytes);
    EXPECT_EQ(parse_scene(bytes, "s").provenance.digest, parse_scene(kClean, "s").provenance.digest) << how;
  }
}

TEST(Saved, SpellingsChangeNothing) {
  const std::vector<std::pair<std::string, std::string>> edits{
      {"-0.", "\u22120."},
      {"  ", "\u00a0\u00a0"},
      {": ", ":\u00a0"},
      {", ", ",\u202f"},
      {", ", "\uff0c"},
      {", ", ",\n\t\t\t\t\t\t\t\t\t\t\t"},
      {": ", ":\t"},
      {"38", "38\u200b"},
      {"0.25", "1/4"},
      {"0.5", ".5"},
      {"100000", "1e5"},
      {"38", "038"},
      {"38", "'38'"},
      {"38", "!!float 38 #ff0000 is a remark here"},
      {"lights:", "lights: #add more"},
      {"camera", "CAMERA"},
      {"classic", "Classic"},
      {"look_at", "Look-At"},
      {"ffe0c0", "FFE0C0"},
      {"color", "Colour"},
      {"center", "centre"},
      {"\"l'été #1.png\"", "['l''été #1.png']"},
      {"image:", "%YAML 1.2\n---\nimage:"},
      {"-0.25, 0, 0]}\n", "-0.25, 0, 0],}\n...\n# the end\n---\n"}};
  for (const auto& [from, to] : edits) expect_clean(to, replace_all(kClean, from, to));
}

TEST(Saved, AnchorsAndMergesChangeNothing) {
  const std::string merged = replace_all(
      replace_all(kClean, "- {type: point, position: [-3", "- &key {type: point, position: [-3"),
      "{type: point, position: [3, 5, 4], color: \"#ffe0c0\"}", "{Position: [3, 5, 4], <<: *key}");
  expect_clean("own keys win", merged);
  expect_clean("earlier merges win", "anchors: [&a {scale: 0.5}, &b {scale: 9}]\n" +
                                         replace_all(kClean, "scale: 0.5", "<<: [*a, *b]"));
}

TEST(Saved, JsonIsYaml) {
  EXPECT_EQ(parse_scene("{\n\t\"objects\":[{\"ifs\":\"fern\",\"depth\":3}]\n}", "s").objects.at(0).spec.depth,
            3);
}

TEST(Saved, DamageIsReadOrRefusedWithAPlace) {
  constexpr std::string_view kBytes = " \n\t:,-[]{}#&*!'\"|>?<%.0e/\\\xe9\xff";
  Random random(7);
  int refused = 0;
  constexpr int kTrials = 3000;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::string text = kClean;
    for (int edit = 0; edit <= trial % 3; ++edit) {
      const size_t at = random.bits() % text.size();
      const size_t removed = random.bits() % 3;
      text.replace(at, removed, 1, kBytes[random.bits() % kBytes.size()]);
    }
    try {
      parse_scene(text, "s.yaml");
    } catch (const InputError& error) {
      ++refused;
      ASSERT_NE(error.place().source, nullptr) << text;
      ASSERT_LE(error.place().line, std::count(text.begin(), text.end(), '\n') + 1) << text;
    }
  }
  EXPECT_GT(refused, kTrials / 2);
}

}  // namespace frond::saved_test
