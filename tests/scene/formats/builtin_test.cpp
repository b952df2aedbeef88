#include "scene/formats/builtin.h"

#include <cmath>

#include "scene/base/stretch.h"
#include "tests/scene/reading.h"

namespace frond::builtin_test {

Vec3 fixed_point_of(const Affine& map) { return inverse({Mat3() - map.linear})(map.offset); }

TEST(Builtin, EveryMapOfEveryCodeContracts) {
  for (const NamedFractal& entry : builtin_codes()) {
    EXPECT_FALSE(entry.problem) << entry.name;
    for (const Affine& map : affine_parts(entry.fractal.code())) EXPECT_LT(norm(map.linear), 1) << entry.name;
  }
}

TEST(Builtin, TheClassicsHaveTheirKnownDimensions) {
  const std::vector<std::pair<const char*, double>> known{{"menger", std::log(20) / std::log(3)},
                                                          {"carpet", std::log(8) / std::log(3)},
                                                          {"koch", std::log(4) / std::log(3)},
                                                          {"sierpinski-triangle", std::log2(3)},
                                                          {"pyramid", std::log2(5)},
                                                          {"octahedron", std::log2(6)},
                                                          {"sierpinski-tetrahedron", 2},
                                                          {"dragon", 2},
                                                          {"levy", 2},
                                                          {"koch-snowflake", 2}};
  for (const auto& [name, dimension] : known) {
    double sum = 0;
    for (const Affine& map : affine_parts(builtin_code(name).code()))
      sum += std::pow(svd(map.linear).values.y, dimension);
    EXPECT_NEAR(sum, 1, 1e-13) << name;
  }
}

TEST(Builtin, ThePiecesOfACurveJoin) {
  for (const char* name : {"koch", "levy"}) {
    Vec3 end(0);
    for (const Affine& map : affine_parts(builtin_code(name).code())) {
      test::expect_near(map({0, 0, 0}), end, 1e-15);
      end = map({1, 0, 0});
    }
    test::expect_near(end, {1, 0, 0}, 1e-15);
  }
}

TEST(Builtin, TheTetrahedronIsRegularAndStandsOnAFace) {
  const std::vector<Affine> maps = affine_parts(builtin_code("sierpinski-tetrahedron").code());
  for (size_t i = 1; i < 4; ++i) {
    EXPECT_NEAR(fixed_point_of(maps[i]).y, -1.0 / 3, 1e-15);
    for (size_t j = 0; j < i; ++j) {
      EXPECT_NEAR((fixed_point_of(maps[i]) - fixed_point_of(maps[j])).length2(), 8.0 / 3, 1e-14);
    }
  }
}

TEST(Builtin, NamesAreForgiving) {
  for (const char* name : {"Menger Sponge", "menger_sponge", "SPONGE"})
    EXPECT_EQ(builtin_code(name).code().name, "menger-sponge");
  EXPECT_THAT(test::refusal([] { builtin_code("dargon"); }).what(),
              testing::HasSubstr("did you mean 'dragon'"));
}

}  // namespace frond::builtin_test
