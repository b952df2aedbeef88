#include "scene/formats/fractint.h"

#include "scene/base/random.h"
#include "scene/base/stretch.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::fractint_test {

using test::replace_all;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kTwig =
    "twig { ; two maps\n 0.5 -0.25 0.125 0.5 1 2 0.75\n 0.25 0 0 -0.5 -3 4 0.25\n}\n";

std::vector<Map> twig_maps() {
  return {Affine{{0.5, -0.25, 0, 0.125, 0.5, 0, 0, 0, 0}, {1, 2, 0}},
          Affine{{0.25, 0, 0, 0, -0.5, 0, 0, 0, 0}, {-3, 4, 0}}};
}

Code only_code(const std::string& bytes) {
  const std::vector<IfsEntry> entries = parse_ifs(bytes, "folder/twig.ifs");
  EXPECT_EQ(entries.size(), 1u);
  return find_entry(entries, std::nullopt).code;
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

TEST(Fractint, ReadsEveryWayOfSavingAlike) {
  std::vector<test::SavedFile> files = test::as_people_save(kTwig, ";");
  const std::vector<std::pair<std::string, std::string>> edits{{"-", "\u2212"},
                                                               {" ", "\u00a0"},
                                                               {" ", "\t"},
                                                               {"0.25", "1/4"},
                                                               {"0.5", ".5"},
                                                               {" 4 ", " 04 "},
                                                               {"0.125", "1.25E-1"},
                                                               {"5 ", "5,"},
                                                               {"5 ", "5, "},
                                                               {" {", "\n\n{"},
                                                               {"0.5 1", "0.5\n1"},
                                                               {"\n}", "}"},
                                                               {";", "\uff1b"},
                                                               {"5 ", "5\uff0c"},
                                                               {"\n 0.25", " 0.25"},
                                                               {"twig", "From: a friend\nHere it is\n\ntwig"},
                                                               {"twig", "comment { anything }\ntwig"}};
  for (const auto& [from, to] : edits) files.push_back({to, replace_all(kTwig, from, to)});
  files.push_back({"bare rows", "a b c d e f p\n0.5 -0.25 0.125 0.5 1 2 0.75\n\n0.25 0 0 -0.5 -3 4 0.25\n"});
  for (const auto& [how, bytes] : files) {
    EXPECT_EQ(only_code(bytes), (Code{"twig", twig_maps(), {0.75, 0.25}, true})) << how;
  }
}

TEST(Fractint, TellsRowsWithoutProbabilitiesByTheirLines) {
  const Code two = only_code(replace_all(replace_all(kTwig, " 0.75\n", "\n"), " 0.25\n", "\n"));
  EXPECT_EQ(two.maps, twig_maps());
  EXPECT_TRUE(two.probabilities.empty());
  // 42 numbers could be either.
  EXPECT_EQ(only_code("a {\n" + repeated(".5 0 0 .5 1 2\n", 7) + "}").maps.size(), 7u);
  EXPECT_EQ(only_code("a {\n" + repeated(".5 0 0 .5 1 2 .3\n", 6) + "}").maps.size(), 6u);
  EXPECT_EQ(only_code("a {\n" + repeated(".5 0 0 .5 1 2\n.3\n", 6) + "}").maps.size(), 6u);
  EXPECT_TRUE(only_code("a { .5 0 0 .5 1 2 0 }").probabilities.empty());
}

TEST(Fractint, Reads3dRowsMarkedOrNot) {
  const std::string rows = repeated(".1 .2 .3 .4 .5 .6 .7 .8 .9 10 11 12 1\n", 7);
  for (const std::string& text :
       {"a(3D){" + rows + "}", "a (3d)\n{" + rows + "}", "a {" + rows + "}", rows}) {
    const Code code = only_code(text);
    EXPECT_FALSE(code.planar);
    EXPECT_EQ(affine_parts(code), std::vector(7, Affine{{.1, .2, .3, .4, .5, .6, .7, .8, .9}, {10, 11, 12}}));
  }
}

TEST(Fractint, FindsNames) {
  const auto entries = parse_ifs(
      "Big Tree! {.1 0 0 .1 0 0 1} big tree! {.2 0 0 .2 0 0 1}\n"
      "foug\xe8re {.3 0 0 .3 0 0 1}\n1999\n{.4 0 0 .4 0 0 1}",
      "f.ifs");
  EXPECT_EQ(&find_entry(entries, "BIG TREE!"), &entries[0]);
  EXPECT_EQ(&find_entry(entries, "foug\u00e8re"), &entries[2]);
  EXPECT_EQ(&find_entry(entries, "1999"), &entries[3]);
  EXPECT_THAT(test::refusal([&] { find_entry(entries, "big tre"); }).what(),
              HasSubstr("did you mean 'Big Tree!'"));
}

TEST(Fractint, WithNoNameTakesTheFirstEntryThatHasAnAttractor) {
  const auto entries = parse_ifs(std::string("empty {}\nnote {1 1 1 1 1 1 1}\n") + kTwig, "f.ifs");
  EXPECT_EQ(find_entry(entries, std::nullopt).name, "twig");
}

TEST(Fractint, ABadEntryNamesItsCauseAndSpoilsNoOther) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"^bad { }\n", "no maps"},
      {"^bad {\n.5 0 0 .5 0 0 1\n", "no closing '}'"},
      {"bad { .5 0 ^O .5 0 0 1 }\n", "expected a number, found 'O'"},
      {"bad { .5 0 \u22120 ^nan 0 0 1 }\n", "finite"},
      {"bad { .5 0 0 .5 ^1e20 0 1 }\n", "limit on the size of a number"},
      {"bad { 0^,5 0 0 0,5 0 0 }\n", "decimal comma"},
      {"bad { 0^,5,0,0,0,5,0 }\n", "decimal comma"},
      {"bad {\n.5 0 0 .5 0 0 .5\n ^.5 0 0 .5 0 .5\n}\n", "this line has 6 numbers"},
      {"bad {\n.5 0 0 .5 0 0 .5\n^.5 0 0 0,5 0 0 .5\n}\n", "this line has 8 numbers"},
      {"bad {\n^.5 0 0 .5 0 0 1\n" + repeated(".5 0 0 .5 0 0\n", 7) + "}\n", "this line has 7 numbers"},
      {"bad (3D) { ^.5 0 0 .5 0 0 1 }\n", "3-D map takes 13"},
      {"bad { 1.5 0 0 .5 0 0 ^-1 }\n", "negative probability"},
      {"^bad {\n" + repeated(".5 0 0 .5 0 0 1\n", 1025) + "}\n", "limit on maps"}};
  for (const auto& [marked, cause] : cases) {
    test::expect_refused_at(kTwig + marked + kTwig, cause, [](const std::string& text) {
      const std::vector<IfsEntry> entries = parse_ifs(text, "f.ifs");
      ASSERT_EQ(entries.size(), 3u);
      EXPECT_EQ(entries[0].code.maps, twig_maps());
      EXPECT_EQ(entries[2].code, entries[0].code);
      find_entry(entries, "bad");
    });
  }
}

TEST(Fractint, AMistypedBareRowIsNotSkipped) {
  test::expect_refused_at(".5 0 0 .5 0 0\n^O.5 0 0 .5 1 0\n.5 0 0 .5 0 1\n", "'O.5'", only_code);
}

TEST(Fractint, RefusesAFileWithNoEntry) {
  test::expect_refused_at("^", "empty", only_code);
  test::expect_refused_at("^; nothing\nbut words\n", "no entry", only_code);
}

TEST(Fractint, WrittenCodesReadBackExactly) {
  Random random(1);
  std::vector<Code> codes;
  for (const char* name : {"a", "A", "", "x {y}; (3D)", "comment"}) {
    Code code{.name = name, .planar = codes.size() % 2 == 0};
    const int size = code.planar ? 2 : 3;
    for (int n = 0; n < 13; ++n) {
      Affine map = scaling(0);
      for (int i = 0; i < size * size; ++i) map.linear[i / size][i % size] = random.uniform(-0.3, 0.3);
      for (int i = 0; i < size; ++i) map.offset[i] = random.uniform(-1e9, 1e9);
      code.maps.emplace_back(map);
      code.probabilities.push_back(random.uniform());
    }
    codes.push_back(code);
  }
  const std::vector<IfsEntry> entries = parse_ifs(format_ifs(codes), "f.ifs");
  ASSERT_EQ(entries.size(), codes.size());
  for (size_t i = 0; i < codes.size(); ++i) {
    codes[i].name = entries[i].name;
    EXPECT_EQ(find_entry(entries, entries[i].name).code, codes[i]);
  }
}

TEST(Fractint, ReadsRealLibraries) {
  const std::filesystem::path folder = test::source_path("../shared/ifs");
  if (!exists(folder)) GTEST_SKIP() << "no real libraries at " << folder;
  const auto counts = [&](const char* file) {
    int entries = 0;
    int contracting = 0;
    int refused = 0;
    for (const IfsEntry& entry : load_ifs(folder / file)) {
      double ratio = 0;
      for (const Affine& map : affine_parts(entry.code)) ratio = std::max(ratio, norm(map.linear));
      ++entries;
      refused += entry.problem ? 1 : 0;
      contracting += !entry.problem && ratio < 1 ? 1 : 0;
    }
    return std::vector{entries, contracting, refused};
  };
  EXPECT_THAT(counts("id.ifs"), ElementsAre(20, 20, 0));
  EXPECT_THAT(counts("Gallet.ifs"), ElementsAre(58, 33, 0));
  EXPECT_THAT(counts("jimd.ifs"), ElementsAre(15, 3, 0));
  EXPECT_THAT(counts("lcs01.ifs"), ElementsAre(35, 16, 0));
  EXPECT_THAT(counts("Fml_0212.ifs"), ElementsAre(2, 2, 0));
  EXPECT_THAT(counts("HTDNA.ifs"), ElementsAre(3, 0, 3));
  EXPECT_THAT(counts("unknown.ifs"), ElementsAre(5, 0, 5));
}

}  // namespace frond::fractint_test
