// Owen-scrambled Sobol points. Each pair of dimensions is shuffled on its own (Burley 2020).
#pragma once

#include "renderer/geometry/rays.h"
#include "scene/base/random.h"

namespace frond {

using Vec2f = Imath::V2f;

struct UnitPoints {
  Lanes<float> u;
  Lanes<float> v;

  Vec2f operator[](size_t lane) const { return {u[lane], v[lane]}; }
};

// Sixteen points of one pixel's sequence, from the index `first`.
struct Sampler {
  std::uint64_t seed = 0;
  std::uint32_t first = 0;

  // An independent sequence, for another use.
  Sampler fork(std::uint64_t use) const { return {mix(seed + kGoldenStep * (use + 1)), first}; }
};

// In [0, 1)^2. Any aligned run of 2^n of them is stratified in every way.
UnitPoints draw_points(const Sampler& sampler);

// The point of the unit circle at that share of a turn.
inline Vec2f on_circle(float turn) {
  // Half the angle, less a quarter turn, is small enough for short series; squaring it takes it the rest of
  // the way.
  const float x = static_cast<float>(kPi) * (turn - 0.5f);
  const float x2 = x * x;
  const float s =
      x * (1 + x2 * (-1.6666657e-1f + x2 * (8.3330173e-3f + x2 * (-1.9806615e-4f + x2 * 2.6000548e-6f))));
  const float c =
      1 + x2 * (-0.49999999f +
                x2 * (4.1666638e-2f + x2 * (-1.3888378e-3f + x2 * (2.4760495e-5f - x2 * 2.6051615e-7f))));
  return {s * s - c * c, -2 * s * c};
}

inline Vec2f in_disc(const Vec2f& point) { return on_circle(point.y) * std::sqrt(point.x); }

}  // namespace frond
