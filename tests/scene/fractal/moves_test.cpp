#include "scene/fractal/ifs/moves.h"

#include "scene/formats/builtin.h"
#include "scene/fractal/ifs/orbit.h"
#include "tests/scene/reading.h"

namespace frond::moves_test {

using test::expect_near;

TEST(Moves, AConjugateFollowsEveryOrbitOfTheOriginal) {
  const Code& fern = builtin_code("fern").code();
  const std::vector<std::pair<Affine, bool>> transforms{{translation({10, 10, 0}), true},
                                                        {scaling(0.4), true},
                                                        {{diagonal({-1, 1, 1})}, true},
                                                        {{rotation({0, 0, 1}, 135)}, true},
                                                        {{{1, 0.5, 0, 0, 0.5, 0, 0, 0, 1}}, true},
                                                        {{{1, 0, 2, 0, 1, 3, 0, 0, 1}}, true},
                                                        {translation({0, 0, 1}), false},
                                                        {{rotation({1, 2, 3}, 50), {1, 2, 3}}, false}};
  for (const auto& [transform, stays_flat] : transforms) {
    const Code moved = conjugate(fern, transform);
    EXPECT_EQ(moved.planar, stays_flat);
    Vec3 point(1, 2, 0);
    Vec3 image = transform(point);
    for (const size_t letter : {1u, 2u, 1u, 3u, 0u, 1u, 3u}) {
      point = fern.maps[letter](point);
      image = moved.maps[letter](image);
      expect_near(image, transform(point));
    }
  }
  EXPECT_THROW(conjugate({.maps = {JuliaRoot{1}}}, {}), InputError);
}

TEST(Moves, AutoLiftTakesEveryOtherInterval) {
  const Code flat = builtin_code("sierpinski-triangle").code();
  const Code code = lifted(flat, auto_lift(3));
  EXPECT_FALSE(code.planar);
  for (size_t i = 0; i < 3; ++i) {
    const Vec3 seen = flat.maps[i]({1, 2, 0});
    expect_near(code.maps[i]({1, 2, 0}), seen + Vec3(0, 0, 0.4 * static_cast<double>(i)));
    expect_near(code.maps[i]({1, 2, 1}), seen + Vec3(0, 0, 0.4 * static_cast<double>(i) + 0.2));
  }
  EXPECT_LT(auto_lift(1)[0].q, 1);
}

TEST(Moves, ABlendRunsFromOneCodeToTheOther) {
  const Code& fern = builtin_code("fern").code();
  const Code& koch = builtin_code("koch").code();
  EXPECT_EQ(blend(fern, koch, 0).maps, fern.maps);
  EXPECT_EQ(blend(fern, koch, 1).maps, koch.maps);
  const Code mixed = blend(fern, koch, 0.25);
  const Vec3 point(1, 2, 0);
  expect_near(mixed.maps[2](point), fern.maps[2](point) * 0.75 + koch.maps[2](point) * 0.25);
  EXPECT_NEAR(mixed.probabilities[1], 0.75 * 0.85 + 0.25 * 0.25, 1e-12);
}

TEST(Moves, RepeatedMapsSplitTheirProbability) {
  const Code two{.maps = {scaling(0.1), scaling(0.2)}, .probabilities = {3, 1}};
  const Code mixed = blend(two, builtin_code("sierpinski-triangle").code(), 0);
  EXPECT_EQ(affine_parts(mixed), (std::vector{scaling(0.1), scaling(0.2), scaling(0.1)}));
  EXPECT_THAT(mixed.probabilities, testing::ElementsAre(0.375, 0.25, 0.375));
}

}  // namespace frond::moves_test
