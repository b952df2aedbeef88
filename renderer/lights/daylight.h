// The clear sky as sunlight scattered once by the air (Nishita and others, "Display of the Earth Taking into
// Account Atmospheric Scattering"), with ozone, seen from the ground.
#pragma once

#include <vector>

#include "scene/scene.h"

namespace frond {

// What is left of a sun's light at the ground. The direction is a unit vector towards it.
Color transmittance_of_air(const Daylight& daylight, const Vec3& direction);

class DaylightSky {
 public:
  // `power` is the sun's above the air.
  DaylightSky(const Daylight& daylight, const Vec3& to_sun, const Color& power);

  // Below the horizon it is as at the horizon.
  Color radiance(const Vec3f& direction) const;

 private:
  // Without their phase functions, which are too sharp for a table.
  struct Scattering {
    Color rayleigh{0};
    Color mie{0};
  };

  Vec3f to_sun_;
  std::vector<Scattering> table_;  // by the root of the sine of the elevation, then the azimuth from the sun
};

}  // namespace frond
