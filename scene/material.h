// A `material`, as the scene gives it.
#pragma once

#include <optional>

#include "scene/base/named_image.h"

namespace frond {

struct Glass {
  float ior = 1.5f;                // at 587.6 nm
  double absorption_distance = 1;  // white light takes the material's colour over this distance
  std::optional<float> abbe;       // `dispersion`

  bool operator==(const Glass&) const = default;
};

// A solid noise, fixed in the scene's space.
struct Grain {
  Vec3 size{1};                // of its largest features, along each axis
  std::optional<Color> color;  // that the grain blends towards. Default: a darker shade
  float amount = 1;            // 0 to 1: the strength of that blend
  float bump = 0;              // the typical slope that it gives the surface
  float furrows = 0;           // 0 to 1: how far its hollows narrow into cracks

  bool operator==(const Grain&) const = default;
};

// An image that multiplies the colour. It is projected along the scene's three axes.
struct Texture {
  NamedImage image;
  double size = 1;  // after which it repeats

  bool operator==(const Texture&) const = default;
};

struct Material {
  Color color{0.6f};
  float specular = 0;      // 0 to 1: a clear coat that reflects 8% of this head-on
  float roughness = 0.3f;  // 0 to 1, of the coat, of metal and of glass
  float metal = 0;         // 0 to 1; `true` is 1
  float translucency = 0;  // 0 to 1: the share of diffuse light that leaves by the far side
  float tint = 0;          // 0 to 1: how far the colour of a leaf may drift
  Color emission{0};       // radiance
  std::optional<Glass> glass;
  std::optional<Grain> grain;
  std::optional<Texture> texture;

  bool operator==(const Material&) const = default;
};

}  // namespace frond
