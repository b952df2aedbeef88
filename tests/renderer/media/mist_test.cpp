#include "renderer/media/mist.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include "tests/renderer/chi_square.h"
#include "tests/renderer/pictures.h"

namespace frond::test::mist_test {

TEST(SlowMist, SamplesFollowThePhaseFunction) {
  Random random(1);
  const Vec3f along = Vec3f(1, 2, -2) / 3;
  for (const float g : {-0.7f, 0.0f, 1e-5f, 0.3f, 0.8f}) {
    const Histogram counts =
        histogram_of([&] { return sample_phase_function(g, along, random_square(random)); });
    EXPECT_LT(surprise(counts, [&](const Vec3f& to) { return phase_function(g, along.dot(to)); }), 4) << g;
    EXPECT_GT(surprise(counts, [&](const Vec3f& to) { return phase_function(g + 0.05f, along.dot(to)); }), 4)
        << g;
  }
}

TEST(SlowMist, WhiteMistVanishesInAFurnace) {
  for (const double g : {0.0, 0.7}) {
    const double seen =
        on_the_ground({"lights=[{type: ambient}]", "ground.material.color=[1, 1, 1]", "image.bounces=1000",
                       fmt::format("mist={{density: 0.7, color: [1, 1, 1], anisotropy: {}, top: 3}}", g)});
    EXPECT_NEAR(seen, 1, 0.02) << g;
  }
}

TEST(Mist, BlackMistDimsBothWaysByBeersLaw) {
  const std::string sun = "lights=[{type: sun, elevation: 30, size: 0}]";
  // The camera's ray has 1.5 units in it, and the sun's twice that.
  EXPECT_NEAR(on_the_ground({sun, "mist={density: 0.2, color: [0, 0, 0], top: 1.5}"}),
              0.25 * std::exp(-0.2 * 4.5), 1e-4);
}

TEST(Mist, AHaloIsTheLampsLightScatteredAlongTheRay) {
  constexpr double kDensity = 0.3, kG = 0.4;
  constexpr int kSteps = 10000;
  const Vec3 lamp(0.1, 0.8, 0);
  double expected = 0;
  for (int step = 0; step < kSteps; ++step) {
    const double flown = 2 * (step + 0.5) / kSteps;
    const Vec3 towards = lamp - Vec3(0, 2 - flown, 0);
    const double cosine = -towards.y / towards.length();
    const double phase = (1 - kG * kG) / (4 * kPi * std::pow(1 + kG * kG - 2 * kG * cosine, 1.5));
    expected += 0.8 * kDensity * std::exp(-kDensity * (flown + towards.length())) * phase * kPi /
                towards.length2() * 2 / kSteps;
  }
  const double seen =
      on_the_ground({"lights=[{type: point, position: [0.1, 0.8, 0]}]", "ground.material.color=[0, 0, 0]",
                     "mist={density: 0.3, color: [0.8, 0.8, 0.8], anisotropy: 0.4, top: 9}"});
  EXPECT_NEAR(seen / expected, 1, 0.005);
}

TEST(Mist, DimsAReflectionButDoesNotFillGlass) {
  const std::vector<std::string> mirror{"lights=[{type: ambient}]", "image.bounces=9", "image.samples=16384",
                                        "mist={density: 0.2, color: [0, 0, 0], top: 5}",
                                        "ground.material={color: [1, 1, 1], metal: true, roughness: 0}"};
  EXPECT_NEAR(on_the_ground(mirror), std::exp(-0.2 * 7), 0.002);
  std::vector<std::string> with_glass = mirror;
  with_glass.insert(with_glass.end(), {"objects.0.generator={center: [0, 3.5, 0], radius: 1}",
                                       "objects.0.material={glass: true, ior: 1}"});
  EXPECT_NEAR(on_the_ground(with_glass), std::exp(-0.2 * 5), 0.01);
}

}  // namespace frond::test::mist_test
