// Everything at infinity: the ambient light, the sky and the background.
#pragma once

#include "renderer/lights/clouds.h"
#include "renderer/lights/daylight.h"
#include "renderer/lights/light.h"

namespace frond {

struct Environment {
  Color ambient{0};
  std::optional<Color> background;  // none: the sky. Black if it is transparent
  std::optional<Sky> sky;
  std::vector<DistantLight> suns;
  std::shared_ptr<const CloudMap> clouds;
  std::optional<DaylightSky> daylight;
  std::shared_ptr<const EnvironmentMap> map;
  Color mean{0};  // of all the light from above: classic shading's ambient term
};

Environment environment_of(const Scene& scene, std::shared_ptr<const Raster> sky_image,
                           const Environment* previous);

// Without the suns' discs. There must be a sky.
Color sky_at(const Environment& environment, const Vec3f& direction);

// For a camera ray that hits nothing: the background, and what the suns' discs add to it.
inline Color background_at(const Environment& environment, const Vec3f& direction) {
  return environment.background ? *environment.background : sky_at(environment, direction);
}
Color discs_at(const Environment& environment, const Vec3& direction);

}  // namespace frond
