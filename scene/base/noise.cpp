#include "scene/base/noise.h"

#include "scene/base/random.h"

namespace frond {
namespace {

// Random heights on a lattice, smoothly interpolated.
PlaneNoise value_noise(const Vec2& at) {
  const std::int64_t x = cell_index(at.x);
  const std::int64_t y = cell_index(at.y);
  const auto corner = [&](int dx, int dy) {
    return 2 * to_unit(mix(static_cast<std::uint64_t>(x + dx), static_cast<std::uint64_t>(y + dy))) - 1;
  };
  const Vec2 t(at.x - std::floor(at.x), at.y - std::floor(at.y));
  const Vec2 blend = t * t * (Vec2(3) - t * 2);
  const Vec2 pace = t * (Vec2(1) - t) * 6;
  const double base = corner(0, 0);
  const Vec2 rise(corner(1, 0) - base, corner(0, 1) - base);
  const double twist = corner(1, 1) - base - rise.x - rise.y;
  return {base + rise.dot(blend) + twist * blend.x * blend.y, pace * (rise + Vec2(blend.y, blend.x) * twist)};
}

}  // namespace

// Each octave is turned as well as halved, which hides the lattice.
PlaneNoise fractal_noise(const Vec2& at, int octaves, double gain) {
  PlaneNoise sum;
  Vec2 axis(0.8, 0.6);
  double amount = 1;
  for (int octave = 0; octave < octaves; ++octave, amount *= gain) {
    const Vec2 across(-axis.y, axis.x);
    const PlaneNoise noise = value_noise(Vec2(at.dot(axis), at.dot(across)) + Vec2(17.3 * octave));
    sum.value += amount * noise.value;
    sum.slope += (axis * noise.slope.x + across * noise.slope.y) * amount;
    axis = axis * 1.6 + across * 1.2;
  }
  return sum;
}

}  // namespace frond
