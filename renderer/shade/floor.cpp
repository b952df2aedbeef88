#include "renderer/shade/floor.h"

#include <cmath>

namespace frond {
namespace {

std::int64_t cell_index(double at) {
  return static_cast<std::int64_t>(std::floor(std::clamp(at, -1e18, 1e18)));
}

struct Noise {
  double value = 0;  // about -1 to 1
  Vec2 slope{0};
};

// Random heights on a lattice, smoothly interpolated.
Noise value_noise(const Vec2& at) {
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

// Each octave is turned as well as halved, which hides the lattice.
Noise fractal_noise(const Vec2& at, int octaves, double gain) {
  Noise sum;
  Vec2 axis(0.8, 0.6);
  double amount = 1;
  for (int octave = 0; octave < octaves; ++octave, amount *= gain) {
    const Vec2 across(-axis.y, axis.x);
    const Noise noise = value_noise(Vec2(at.dot(axis), at.dot(across)) + Vec2(17.3 * octave));
    sum.value += amount * noise.value;
    sum.slope += (axis * noise.slope.x + across * noise.slope.y) * amount;
    axis = axis * 1.6 + across * 1.2;
  }
  return sum;
}

}  // namespace

Floor floor_of(const Ground& ground, double scene_size) {
  Material material = ground.material;
  if (ground.water) {
    // Far brighter than real water head-on, so that it mirrors from any height.
    material.specular = 5;
    material.roughness = 0;
  }
  const double ripple_size = ground.water ? ground.water->size.value_or(scene_size / 40) : 1;
  return {ground, *ground.height, ripple_size, finish_of(material)};
}

Color pattern_at(const Floor& floor, const Vec3& point) {
  const Ground& ground = floor.ground;
  const Vec2 at = Vec2(point.x, point.z) / ground.size;
  const std::int64_t count = std::ssize(ground.colors);
  if (ground.pattern == Pattern::kChecker) {
    return ground
        .colors[static_cast<size_t>(((cell_index(at.x) + cell_index(at.y)) % count + count) % count)];
  }
  const double share = std::clamp(0.5 + 0.55 * fractal_noise(at, 6, 0.7).value, 0.0, 1.0);
  const double place = share * static_cast<double>(count - 1);
  const Color& low = ground.colors[static_cast<size_t>(place)];
  const Color& high = ground.colors[static_cast<size_t>(std::ceil(place))];
  return low + (high - low) * static_cast<float>(place - std::floor(place));
}

Vec3f ripple_normal(const Floor& floor, const Vec3& point) {
  const Vec2 slope =
      fractal_noise(Vec2(point.x, point.z) / floor.ripple_size, 3, 0.35).slope * floor.ground.water->ripples;
  return unit(Vec3f(Vec3(-slope.x, 1, -slope.y)));
}

}  // namespace frond
