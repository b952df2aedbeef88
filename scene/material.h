// A `material`, as the scene gives it.
#pragma once

#include "scene/base/geometry.h"

namespace frond {

struct Material {
  Color color{0.6f};
  float specular = 0;      // 0 to 1: a clear coat that reflects 8% of this head-on
  float roughness = 0.3f;  // 0 to 1, of the coat and of metal
  float metal = 0;         // 0 to 1; `true` is 1
  float translucency = 0;  // 0 to 1: the share of diffuse light that leaves by the far side

  bool operator==(const Material&) const = default;
};

}  // namespace frond
