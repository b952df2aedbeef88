#include "scene/base/text.h"

#include <array>

#include "scene/base/files.h"
#include "scene/base/number.h"
#include "tests/scene/reading.h"
#include "tests/support/folder.h"

namespace frond::text_test {

using testing::HasSubstr;

TEST(Text, DecodesCharactersOfEveryLength) {
  const std::string text = "a \u00e9 \u5206 \U0001f33f\n";
  for (const auto& [how, bytes] : test::as_people_save(text, "#")) {
    EXPECT_THAT(decode_text(bytes, "f")->text, HasSubstr(text.substr(0, text.size() - 1))) << how;
  }
}

TEST(Text, MarksWhatIsNotUtf8) {
  for (const char* bytes : {"\xe9", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x88"}) {
    EXPECT_THAT(decode_text(std::string("ab") + bytes, "f")->text, testing::StartsWith("ab\ufffd"));
  }
  EXPECT_EQ(decode_text("caf\xe9", "f", LegacyBytes::kLatin1)->text, "caf\u00e9");
}

TEST(Text, RefusesBinaryFiles) {
  test::expect_refused_at(std::string("ab\ncd^\0e", 8), "not a text file",
                          [](auto& bytes) { decode_text(bytes, "f"); });
}

TEST(Text, QuotesSafely) {
  EXPECT_EQ(quoted_text("a\x1b[2Jb"), "'a [2Jb'");
  EXPECT_EQ(quoted_text(std::string(500, 'x')), "'" + std::string(60, 'x') + "...'");
}

TEST(Text, SuggestsOnlyWhatIsNear) {
  const std::array<std::string_view, 4> names{"position", "look_at", "fov", "half_distance"};
  EXPECT_THAT(suggestion("Positoin", names), HasSubstr("'position'"));
  EXPECT_THAT(suggestion("lookat", names), HasSubstr("'look_at'"));
  EXPECT_THAT(suggestion("fvo", names), HasSubstr("'fov'"));
  EXPECT_THAT(suggestion("distance", names), HasSubstr("'half_distance'"));
  EXPECT_EQ(suggestion("banana", names), "");
}

TEST(Number, ReadsWhatPeopleType) {
  const std::vector<std::pair<const char*, double>> cases{{"038", 38},
                                                          {"010", 10},
                                                          {".5", 0.5},
                                                          {"+5.", 5},
                                                          {"1e5", 1e5},
                                                          {"1E-2", 0.01},
                                                          {"1/3", 1.0 / 3},
                                                          {"-2 / 3", -2.0 / 3},
                                                          {"\u22121.5", -1.5},
                                                          {"\u20132", -2},
                                                          {"1e\u22122", 0.01},
                                                          {"\u00a07\u202f", 7},
                                                          {"\uff11\uff0e\uff15", 1.5}};
  for (const auto& [text, value] : cases) EXPECT_EQ(parse_number(text), value) << text;
}

TEST(Number, RefusesAllElse) {
  for (const char* text : {"",      ".",     "-",     "+-1",   "--1",          "nan",   ".nan",
                           "inf",   "-.inf", "1e999", "1/0",   "1e300/1e-300", "1/2/3", "0x10",
                           "1_000", "1 000", "1,5",   "1.2.3", "5%",           "1e",    "1 1/2"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(Files, SayWhyTheyCannotBeRead) {
  const test::TempFolder folder;
  const auto cause = [](const std::filesystem::path& file) {
    return std::string(test::refusal([&] { read_file(file, {"bytes here", 4}); }).what());
  };
  EXPECT_EQ(read_file(folder.write("fits", "1234"), {"bytes here", 4}), "1234");
  EXPECT_THAT(cause(folder.write("large", "12345")), HasSubstr("limit on bytes here, which is 4"));
  EXPECT_THAT(cause(folder / "missing"), HasSubstr("missing': No such file"));
  EXPECT_THAT(cause(folder.path()), HasSubstr("folder"));
  EXPECT_THAT(cause("/dev/null"), HasSubstr("neither a file nor a pipe"));
}

}  // namespace frond::text_test
