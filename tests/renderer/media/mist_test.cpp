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

TEST(Mist, UnevenMistIsIntegratedAndSampledAsAFineSumSays) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    Mist mist{.density = 0.3, .top = 1, .fade = trial % 3 == 0 ? 0 : random.uniform(0.05, 2)};
    if (trial % 3 != 1) mist.banks = MistBanks{random.uniform(1, 9), random.uniform()};
    const Vec3 direction = direction_at(random.uniform(0, 360), trial % 5 == 0 ? 0 : random.uniform(-60, 60));
    const Ray ray{{random.uniform(-50, 50), random.uniform(-2, 4), 0}, direction};
    const auto depth_to = [&](double distance) {
      constexpr int kSteps = 4000;
      double sum = 0;
      for (int step = 0; step < kSteps; ++step)
        sum += density_at(mist, ray.at(distance * (step + 0.5) / kSteps));
      return sum * distance / kSteps;
    };
    const MistSpan span = span_in(mist, ray, 20);
    EXPECT_NEAR(transmittance(mist, span), std::exp(-depth_to(20)), 1e-3) << trial;
    const auto number = static_cast<float>(random.uniform());
    const double distance = sample_distance(mist, span, number);
    if (distance < kInfinity) {
      EXPECT_NEAR(1 - std::exp(-depth_to(distance)), number, 1e-3) << trial;
    } else {
      EXPECT_LT(1 - std::exp(-depth_to(20)), number + 1e-3) << trial;
    }
  }
}

TEST(Mist, FadesByEAndLiesInBanksThatThinItByTheirAmount) {
  // The camera's ray has 1.5 units under the top, and 0.5 above it. The sun's goes twice as far at each
  // height.
  EXPECT_NEAR(on_the_ground({"lights=[{type: sun, elevation: 30, size: 0}]",
                             "mist={density: 0.2, color: [0, 0, 0], top: 1.5, fade: 2}"}),
              0.25 * std::exp(-0.2 * (1.5 + 2 * (1 - std::exp(-0.25)) + 2 * 3.5)), 1e-4);
  const Mist mist{.density = 2, .top = 1, .banks = MistBanks{3, 0.6}};
  std::vector<double> densities(100'000);
  Random random(1);
  for (double& density : densities)
    density = density_at(mist, {random.uniform(0, 900), 0, random.uniform(0, 900)});
  EXPECT_NEAR(std::ranges::max(densities), 1.98, 0.02);
  EXPECT_NEAR(std::ranges::min(densities), 0.82, 0.02);
}

TEST(SlowMist, UnevenWhiteMistVanishesInAFurnace) {
  EXPECT_NEAR(on_the_ground(
                  {"lights=[{type: ambient}]", "ground.material.color=[1, 1, 1]", "image.bounces=1000",
                   "mist={density: 0.9, color: [1, 1, 1], top: 1, fade: 1, patches: {size: 2, amount: 1}}"}),
              1, 0.02);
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
