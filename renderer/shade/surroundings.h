// Everything at infinity: the ambient light, the sky and the background.
#pragma once

#include "renderer/shade/clouds.h"
#include "renderer/shade/lamp.h"
#include "renderer/shade/panorama.h"

namespace frond {

struct Surroundings {
  Color ambient{0};
  std::optional<Color> background;  // none: the sky. Black if it is transparent
  bool transparent = false;
  std::optional<Sky> sky;
  std::vector<Lamp> suns;
  std::shared_ptr<const CloudMap> clouds;
  std::optional<Panorama> panorama;
  Color mean{0};  // of all the light from above: classic shading's ambient term
};

Surroundings surroundings_of(const Scene& scene, std::shared_ptr<const Raster> sky_image,
                             const Surroundings* previous);

// Without the suns' discs. There must be a sky.
Color sky_at(const Surroundings& surroundings, const Vec3f& direction);

// What the suns' discs add to the background of a camera ray that hits nothing.
Color discs_at(const Surroundings& surroundings, const Vec3& direction);

inline Color background_at(const Surroundings& surroundings, const Vec3f& direction) {
  return surroundings.background ? *surroundings.background : sky_at(surroundings, direction);
}

}  // namespace frond
