// Ordinary YAML that the screen for slips must let through.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "scene/yaml/load.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/values.h"
#include "tests/scene/reading.h"

namespace frond::test::spelling_test {

using testing::ElementsAre;
using testing::HasSubstr;

yaml::NodePtr parsed(const std::string& text) {
  return yaml::parse(text, {std::make_shared<Source>(Source{"a.yaml", text})});
}

TEST(Spelling, AListWithNoBlanksHasNoDecimalCommas) {
  EXPECT_EQ(yaml::read_point(*parsed("[0,-1,0]")), Vec3(0, -1, 0));
  EXPECT_EQ(yaml::read_point(*parsed("[-2,5,-1]")), Vec3(-2, 5, -1));
  EXPECT_EQ(yaml::read_point(*parsed("[ 1,+2,3 ]")), Vec3(1, 2, 3));
  EXPECT_THAT(yaml::read_numbers(*parsed("[0,-1,1,-1,-2,-3,-4]"), {6, 7}, "a map"),
              ElementsAre(0, -1, 1, -1, -2, -3, -4));
  EXPECT_THAT(parse_sweep("a=-20,-10,0").values, ElementsAre("-20", "-10", "0"));
  for (const char* doubtful : {"[0, -1,5]", "[0,5, 1]"}) {
    EXPECT_THAT(refusal([&] { yaml::read_point(*parsed(doubtful)); }).what(), HasSubstr("decimal comma"));
  }
}

TEST(Spelling, ABlockScalarIsTextWhateverItStartsWith) {
  for (const std::string text :
       {"\"open", "'tis", "[a", "} b", "#abcdef", "a # b", "“curly”", "```", "a：b", "--- x"}) {
    for (const std::string header : {"|", ">-", "|+ # why", "&a >"}) {
      const yaml::NodePtr list =
          parsed(fmt::format("- name: {0}\n\n    {1}\n\n  next: 1 # 2\n- >\n {1}", header, text));
      const auto& members = list->items.at(0)->members;
      EXPECT_EQ(members.at(0).value->text.substr(0, text.size() + 1), "\n" + text) << header;
      EXPECT_EQ(members.at(1).value->text, "1");
      EXPECT_EQ(yaml::read_text(*list->items.at(1), "text"), text);
    }
  }
  EXPECT_EQ(yaml::read_text(*parsed("file: |\n  'a.ifs\n")->members.at(0).value, "a name"), "'a.ifs");
}

TEST(Spelling, TheScreenWakesAgainAfterABlockScalar) {
  expect_refused_at("- a: |\n    text\n  b: ^\"open\n", "not closed", parsed);
  expect_refused_at("a: |\nb: ^#ff8800\n", "quote the colour", parsed);
  expect_refused_at("a: |\n^  " + std::string(5000, 'x'), "bytes in one value", parsed);
}

}  // namespace frond::test::spelling_test
