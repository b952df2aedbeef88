#include "renderer/materials/texture.h"

#include <array>
#include <cmath>

#include "scene/base/random.h"

namespace frond {
namespace {

std::int64_t cell_index(double at) {
  return static_cast<std::int64_t>(std::floor(std::clamp(at, -1e18, 1e18)));
}

struct PlaneNoise {
  double value = 0;  // about -1 to 1
  Vec2 slope{0};
};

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

struct SolidNoise {
  float value = 0;
  Vec3f slope{0};
};

SolidNoise value_noise(const Vec3& at) {
  const Vec3 corner(std::floor(at.x), std::floor(at.y), std::floor(at.z));
  const auto key = [](double index, std::uint64_t step) {
    return static_cast<std::uint64_t>(cell_index(index)) * step;
  };
  constexpr std::uint64_t kX = 0xd1b54a32d192ed03, kY = 0xabc98388fb8fac03, kZ = 0x8cb92ba72f3d8dd7;
  const std::uint64_t first = key(corner.x, kX) + key(corner.y, kY) + key(corner.z, kZ);
  const Vec3f t(at - corner);
  const Vec3f blend = t * t * (Vec3f(3) - t * 2);
  const Vec3f pace = t * (Vec3f(1) - t) * 6;
  SolidNoise noise;
  for (std::uint64_t i = 0; i < 8; ++i) {
    const std::uint64_t x = i & 1, y = i >> 1 & 1, z = i >> 2;
    const float height =
        static_cast<float>(static_cast<std::int32_t>(mix(first + x * kX + y * kY + z * kZ))) * 0x1p-31f;
    const Vec3f share(x ? blend.x : 1 - blend.x, y ? blend.y : 1 - blend.y, z ? blend.z : 1 - blend.z);
    const Vec3f rate(x ? pace.x : -pace.x, y ? pace.y : -pace.y, z ? pace.z : -pace.z);
    noise.value += height * share.x * share.y * share.z;
    noise.slope += rate * Vec3f(share.y * share.z, share.x * share.z, share.x * share.y) * height;
  }
  return noise;
}

SolidNoise fractal_noise(const Vec3& at) {
  // Twice a rotation that keeps no axis.
  constexpr double kThird = 2.0 / 3;
  const Mat3 next = Mat3(2, -1, 2, 2, 2, -1, -1, 2, 2) * kThird;
  SolidNoise sum;
  Mat3 octave = next * 0.5;
  float amount = 1;
  for (int i = 0; i < 4; ++i, amount *= 0.6f, octave = next * octave) {
    const SolidNoise noise = value_noise(octave * at + Vec3(17.3 * i));
    sum.value += amount * noise.value;
    sum.slope += Vec3f(transpose_times(octave, Vec3(noise.slope))) * amount;
  }
  return sum;
}

}  // namespace

Color pattern_at(const Ground& ground, const Vec3& point) {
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

Vec3f ripple_slope(const Water& water, const Vec3& point) {
  const Vec2 slope = fractal_noise(Vec2(point.x, point.z) / *water.size, 3, 0.35).slope * water.ripples;
  return Vec3f(Vec3(slope.x, 0, slope.y));
}

GrainSample grain_at(const Grain& grain, const Color& color, const Vec3& point) {
  const SolidNoise noise = fractal_noise(point / grain.size);
  const float share =
      grain.amount * std::clamp(0.5f - 0.8f * noise.value, 0.0f, 1.0f);  // most in the hollows
  const double finest = std::min({grain.size.x, grain.size.y, grain.size.z});
  return {color + (grain.color.value_or(color * 0.25f) - color) * share,
          noise.slope * Vec3f(Vec3(finest) / grain.size) * (0.5f * grain.bump)};
}

Color drifted(const Color& color, float amount, std::uint64_t key) {
  const std::uint64_t bits = mix(key + kGoldenStep);
  const float light = amount * static_cast<float>(static_cast<std::int32_t>(bits)) * 0x1p-31f;
  const float warmth = amount * static_cast<float>(static_cast<std::int32_t>(bits >> 32)) * 0x1p-31f;
  return color * Color(std::exp(light + warmth), std::exp(light), std::exp(light - warmth / 2));
}

}  // namespace frond
