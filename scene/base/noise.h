// Smooth random heights over a plane.
#pragma once

#include <cmath>
#include <cstdint>

#include "scene/base/geometry.h"

namespace frond {

inline std::int64_t cell_index(double at) {
  return static_cast<std::int64_t>(std::floor(std::clamp(at, -1e18, 1e18)));
}

struct PlaneNoise {
  double value = 0;  // about -1 to 1
  Vec2 slope{0};
};

// Its largest features are about 1 wide. Each further octave is half as wide, and `gain` times as high.
PlaneNoise fractal_noise(const Vec2& at, int octaves, double gain);

}  // namespace frond
