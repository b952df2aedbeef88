// The sRGB curve.
#pragma once

#include <cmath>
#include <concepts>

namespace frond {

inline float srgb_from_linear(float linear) {
  return linear <= 0.0031308f ? 12.92f * linear : 1.055f * std::pow(linear, 1 / 2.4f) - 0.055f;
}

template <std::floating_point T>
T linear_from_srgb(T encoded) {
  return encoded <= T(0.04045) ? encoded / T(12.92) : std::pow((encoded + T(0.055)) / T(1.055), T(2.4));
}

}  // namespace frond
