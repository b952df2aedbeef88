#include "renderer/lights/daylight.h"

#include <gtest/gtest.h>

namespace frond::test::daylight_test {

Vec3 raised(double elevation) { return {std::cos(radians(elevation)), std::sin(radians(elevation)), 0}; }

TEST(Daylight, TheSunReddensByTheAirMass) {
  const Color overhead = transmittance_of_air({0}, raised(90));
  // Clear air has a vertical optical depth of about 0.1 in the green, to which ozone adds about 0.03.
  EXPECT_NEAR(-std::log(overhead.y), 0.13, 0.02);
  for (const double elevation : {30.0, 10.0, 5.0}) {
    // Kasten and Young, "Revised optical air mass tables and approximation formula".
    const double mass = 1 / (std::sin(radians(elevation)) + 0.50572 * std::pow(elevation + 6.07995, -1.6364));
    EXPECT_NEAR(std::log(transmittance_of_air({0}, raised(elevation)).z) / std::log(overhead.z) / mass, 1,
                0.03);
  }
  EXPECT_EQ(transmittance_of_air({}, raised(-10)), Color(0));
}

TEST(Daylight, TheSkyIsBlueAtNoonAndRedTowardsTheDawn) {
  const Color noon = DaylightSky({}, raised(50), Color(1)).radiance({-0.6f, 0.8f, 0});
  EXPECT_GT(noon.z, 2 * noon.x);
  const DaylightSky dawn({}, raised(1), Color(1));
  EXPECT_GT(dawn.radiance(Vec3f(raised(3))).x, 2 * dawn.radiance(Vec3f(raised(3))).z);
  EXPECT_LT(dawn.radiance({-0.6f, 0.8f, 0}).z, 0.5 * noon.z);
}

}  // namespace frond::test::daylight_test
