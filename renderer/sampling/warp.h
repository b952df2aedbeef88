// From points of the unit square to other shapes and choices.
#pragma once

#include <cmath>

#include "renderer/sampling/sampler.h"

namespace frond {

inline constexpr float kPiFloat = static_cast<float>(kPi);
inline constexpr float kInversePi = static_cast<float>(1 / kPi);
inline constexpr float kUnderOneFloat = 0x1.fffffep-1f;

// The pdf of a direction that only one technique can find.
inline constexpr float kDeltaPdf = std::numeric_limits<float>::infinity();

// The point of the unit circle at that share of a turn.
inline Vec2f on_circle(float turn) {
  // Half the angle, less a quarter turn, is small enough for short series; squaring it takes it the rest of
  // the way.
  const float x = kPiFloat * (turn - 0.5f);
  const float x2 = x * x;
  const float s =
      x * (1 + x2 * (-1.6666657e-1f + x2 * (8.3330173e-3f + x2 * (-1.9806615e-4f + x2 * 2.6000548e-6f))));
  const float c =
      1 + x2 * (-0.49999999f +
                x2 * (4.1666638e-2f + x2 * (-1.3888378e-3f + x2 * (2.4760495e-5f - x2 * 2.6051615e-7f))));
  return {s * s - c * c, -2 * s * c};
}

inline Vec2f in_disc(const Vec2f& point) { return on_circle(point.y) * std::sqrt(point.x); }

// Turns a direction about the z-axis into one about the unit vector `axis`.
inline Vec3f about(const Vec3f& axis, const Vec3f& local) {
  const float sign = std::copysign(1.0f, axis.z);
  const Vec3f halfway(axis.x, axis.y, axis.z + sign);
  const Vec3f flipped(local.x, local.y, local.z * sign);
  return halfway * (halfway.dot(flipped) / std::abs(halfway.z)) - flipped;
}

inline Vec3f cosine_direction(const Vec2f& point) {
  const Vec2f disc = in_disc(point);
  return {disc.x, disc.y, std::sqrt(1 - point.x)};
}

// The unit vector with that z, at that share of a turn about the z-axis.
inline Vec3f on_sphere(float z, float turn) {
  const Vec2f ring = on_circle(turn) * std::sqrt(max_of(0.0f, 1 - z * z));
  return {ring.x, ring.y, z};
}

// Uniform over the directions whose cosine with the unit vector `axis` is at least 1 - `drop`. In doubles,
// for the sake of narrow cones.
inline Vec3 in_cone(const Vec3& axis, double drop, const Vec2f& point) {
  drop *= point.x;
  const Vec2 ring = Vec2(on_circle(point.y)) * std::sqrt(drop * (2 - drop));
  return frame_about(axis) * Vec3(ring.x, ring.y, 1 - drop);
}

// One of `count` points that cover the square evenly, for working out tables.
inline Vec2f fibonacci_point(int index, int count) {
  const double middle = index + 0.5;
  return Vec2f(Vec2(middle / count, std::fmod(middle * (std::numbers::phi - 1), 1.0)));
}

// True with that chance. It uses up a part of `number`, and stretches the rest for the next choice.
template <class T>
bool choose(T chance, T& number) {
  const bool chosen = number < chance;
  number =
      min_of(select(chosen, number, number - chance) / select(chosen, chance, 1 - chance), T{kUnderOneFloat});
  return chosen;
}

// Veach's power heuristic: the weight of the technique with the first pdf, which must be positive
// and finite.
inline float power_heuristic(float pdf, float other_pdf) {
  const float ratio = other_pdf / pdf;
  return 1 / (1 + ratio * ratio);
}

}  // namespace frond
