#include "scene/fractal/maps/formula.h"

#include <gtest/gtest.h>

namespace frond::test::formula_test {

Vec3 values_of(const std::vector<std::string>& texts, const Vec3& point) {
  Formulas formulas;
  for (const std::string& text : texts) formulas.add(text, {});
  return formulas(point);
}

// muparser has codes of its own for a variable's powers and multiples.
TEST(Formulas, AgreeWithTheCompilersArithmetic) {
  const double x = 0.7, y = -1.3, z = 2.1;
  for (const auto& [text, value] : std::vector<std::pair<std::string, double>>{
           {"x^2 + y^3 - z^4", x * x + y * y * y - z * z * z * z},
           {"x*x*y", x * x * y},
           {"3*x + 2 - (1 - y) / 4 + z/5", 3 * x + 2 - (1 - y) / 4 + z / 5},
           {"-(x - y)^2 + z^x + 2^y + x^0 + y^1",
            -(x - y) * (x - y) + std::pow(z, x) + std::pow(2, y) + 1 + y},
           {"atan2(x, y) - atan2(y, x) + (x/y - y/x)", std::atan2(x, y) - std::atan2(y, x) + (x / y - y / x)},
           {"sin(x) * cos(x) + +mod(y, z)", std::sin(x) * std::cos(x) + y + z},
           {"atan2(0, y) - atan2(-0, y)", 2 * kPi},
           {"pi", kPi}})
    EXPECT_NEAR(values_of({text}, {x, y, z}).x, value, 1e-13) << text;
}

TEST(Formulas, ShareTheirPartsAndMayBeLong) {
  EXPECT_EQ(values_of({"hypot(x, y)", "z - hypot(x, y)"}, {3, 4, 1}), Vec3(5, -4, 0));
  std::string sum = "0";
  for (int i = 1; i <= 200; ++i) sum += "+abs(x-" + std::to_string(i) + ")";
  EXPECT_EQ(values_of({"y", sum, "x"}, {0, 7, 0}), Vec3(7, 20'100, 0));
}

}  // namespace frond::test::formula_test
