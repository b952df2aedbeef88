#include "renderer/image/sheet.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace frond::test::sheet_test {

std::vector<Rgba> sheet_with(const std::string& label, const std::string& title = "") {
  return contact_sheet(std::array{SheetCell{label, filled_picture(20, 12, {})}}, title).pixels;
}

TEST(SheetLabels, ShowEveryValueHoweverLongThePaths) {
  std::string path = "objects.0.ifs.maps.0.rotate.angle";
  for (int round = 0; round < 4; ++round, path += path) {
    const auto label = [&](int a, int b) { return fmt::format("1:  {0} = {1}\n{0} = 0.{2}", path, a, b); };
    EXPECT_FALSE(sheet_with(label(20, 2)) == sheet_with(label(21, 2))) << path;
    EXPECT_FALSE(sheet_with(label(20, 2)) == sheet_with(label(20, 4))) << path;
  }
}

TEST(SheetLabels, TellApartCharactersThatShareTheirLowestByte) {
  EXPECT_FALSE(sheet_with("…") == sheet_with("&"));
  EXPECT_FALSE(sheet_with("", "š") == sheet_with("", "a"));
}

}  // namespace frond::test::sheet_test
