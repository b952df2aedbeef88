#include "renderer/film/tone.h"

#include <gmock/gmock.h>

#include <cmath>

#include "renderer/image/sheet.h"
#include "tests/renderer/films.h"

namespace frond::test::tone_test {

constexpr Tone kNoCurve{.curve = Tonemap::kNone};

TEST(Tone, TheCurveIsTheIdentityThenASmoothRisingShoulder) {
  EXPECT_EQ(soft_curve({0.7f, 0.3f, 0.01f}), Color(0.7f, 0.3f, 0.01f));
  EXPECT_NEAR(soft_curve(Color(0.701f)).x, 0.701, 1e-5) << "no kink at the knee";
  float last = 0;
  for (int step = 1; step < 400; ++step) {
    const float shown = soft_curve(Color(static_cast<float>(step) / 10)).x;
    EXPECT_GT(shown, last);
    EXPECT_LT(shown, 1);
    last = shown;
  }
  EXPECT_GT(last, 0.99);
}

TEST(Tone, TheCurveKeepsHueAndWhitensOnlyVeryBrightColours) {
  const Color orange(1, 0.4f, 0.1f);
  for (const float gain : {1.0f, 2.0f, 10.0f, 50.0f}) {
    const Color shown = soft_curve(orange * gain);
    EXPECT_NEAR((shown.y - shown.z) / (shown.x - shown.z), 1.0 / 3, 1e-4) << gain;
  }
  const auto paleness = [&](float gain) { return soft_curve(orange * gain).z / soft_curve(orange * gain).x; };
  EXPECT_NEAR(paleness(1), 0.1, 1e-6);
  EXPECT_LT(paleness(2), 0.13);
  EXPECT_GT(paleness(50), 0.95);
}

TEST(Tone, AnSrgbColourComesBackAsItsOwnLevels) {
  for (int level = 0; level < 256; ++level) {
    const double encoded = level / 255.0;
    const Color linear(
        static_cast<float>(encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4)));
    for (int x = 0; x < 100; ++x) ASSERT_EQ(develop_pixel(linear, 1, kNoCurve, x, level)[1], level);
  }
}

TEST(Tone, TheDitherKeepsTheMeanBetweenTwoLevels) {
  double sum = 0;
  for_each_pixel({0, 0, 100, 100}, [&](int x, int y) {
    const int level = develop_pixel(Color(0.5f), 1, kNoCurve, x, y)[0];
    ASSERT_THAT(level, testing::AnyOf(187, 188));
    sum += level;
  });
  EXPECT_NEAR(sum / 10000, 187.516, 0.02);
}

TEST(Tone, ExposureIsInStopsAndAlphaIsTakenOutFirst) {
  const Rgba plain = develop_pixel({0.8f, 0.4f, 0.2f}, 1, {}, 3, 4);
  EXPECT_EQ(develop_pixel({0.2f, 0.1f, 0.05f}, 1, {.exposure = 2}, 3, 4), plain);
  EXPECT_EQ(develop_pixel({0.2f, 0.1f, 0.05f}, 0.25f, {}, 3, 4), (Rgba{plain[0], plain[1], plain[2], 64}));
  EXPECT_EQ(develop_pixel(Color(0), 0, {}, 3, 4), (Rgba{0, 0, 0, 0}));
}

TEST(Tone, WildValuesGiveBlackOrWhite) {
  EXPECT_EQ(develop_pixel({NAN, -1, 0}, 1, {}, 0, 0), (Rgba{0, 0, 0, 255}));
  EXPECT_EQ(develop_pixel(Color(INFINITY), 1, {}, 0, 0), (Rgba{255, 255, 255, 255}));
}

TEST(Tone, ClassicShadingGetsNoCurve) {
  EXPECT_EQ(tone_for({.shading = Shading::kClassic}).curve, Tonemap::kNone);
  EXPECT_EQ(tone_for({}).curve, Tonemap::kSoft);
}

TEST(Picture, ShrinksInLinearLightAndIgnoresTheColourOfClearPixels) {
  Picture picture = filled_picture(8, 4, {0, 0, 0, 255});
  for_each_pixel({0, 0, 8, 2}, [&](int x, int y) { picture.at(x, y) = {255, 255, 255, 255}; });
  for_each_pixel({4, 0, 4, 2}, [&](int x, int y) { picture.at(x, y) = {255, 0, 0, 0}; });
  const Picture small = shrunk(picture, 2, 100);
  ASSERT_EQ(small.pixels.size(), 2);
  EXPECT_NEAR(small.at(0, 0)[0], 187.5, 0.5);
  EXPECT_EQ(small.at(1, 0), (Rgba{0, 0, 0, 128}));
  EXPECT_EQ(shrunk(picture, 100, 100).pixels, picture.pixels);
}

TEST(Picture, ASheetShowsEveryPictureLabelAndProblem) {
  const Rgba red{255, 0, 0, 255};
  const std::vector<SheetCell> cells{{"one", filled_picture(200, 130, red)},
                                     {"two", filled_picture(50, 40, red)},
                                     {"three", {}, "map 2 stretches by 1.5"},
                                     {std::string(500, 'w') + "é", {}, std::string(3000, 'x')}};
  const Picture sheet = contact_sheet(cells, "codes");
  EXPECT_EQ(std::count(sheet.pixels.begin(), sheet.pixels.end(), red), 200 * 130 + 50 * 40);
  EXPECT_NE(contact_sheet(cells, "other").pixels, sheet.pixels);
  std::vector<SheetCell> edited = cells;
  edited[1].label = "owt";
  EXPECT_NE(contact_sheet(edited, "codes").pixels, sheet.pixels);
  edited = cells;
  edited[2].problem = "map 2 stretches by 1.6";
  EXPECT_NE(contact_sheet(edited, "codes").pixels, sheet.pixels);
}

}  // namespace frond::test::tone_test
