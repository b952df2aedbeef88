// The Trowbridge-Reitz (GGX) distribution of width `alpha`, with Smith's height-correlated masking.
#pragma once

#include <array>

#include "renderer/sampling/warp.h"

namespace frond {

inline constexpr float kLeastCosine = 1e-4f;

inline Vec3f reflect(const Vec3f& outgoing, const Vec3f& normal) {
  return normal * (2 * normal.dot(outgoing)) - outgoing;
}

// The unit vector, or zero for a zero vector.
inline Vec3f direction_of(const Vec3f& v) { return v * (1 / std::sqrt(v.length2() + 1e-36f)); }

// 1 + Smith's lambda.
inline float masking(float alpha, float cosine) {
  cosine = max_of(std::abs(cosine), kLeastCosine);
  return 0.5f + 0.5f * std::sqrt(alpha * alpha + (1 - alpha * alpha) * cosine * cosine) / cosine;
}

// G2 / G1: of the facets that one direction sees, the share that the other sees too.
inline float unshadowed(float alpha, float out_cosine, float in_cosine) {
  const float own = masking(alpha, out_cosine);
  return own / (own + masking(alpha, in_cosine) - 1);
}

// The pdf of sample_facet, over the facet's cosine with `outgoing`.
inline float facet_density(float alpha, const Vec3f& normal, const Vec3f& outgoing, const Vec3f& facet) {
  const float upright = facet.dot(normal);
  const float spread = facet.cross(normal).length2() / alpha + alpha * upright * upright;
  const float cosine = max_of(normal.dot(outgoing), kLeastCosine);
  return kInversePi / (cosine * masking(alpha, cosine) * max_of(spread * spread, 1e-12f));
}

// Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps".
inline Vec3f sample_facet(float alpha, const Vec3f& normal, const Vec3f& outgoing, const Vec2f& point) {
  const auto stretch = [&](const Vec3f& v) { return v * alpha + normal * ((1 - alpha) * normal.dot(v)); };
  const Vec3f stretched = unit(stretch(outgoing));
  const float cosine = stretched.dot(normal);
  const Vec3f on_cap = on_sphere((1 - point.x) * (1 + cosine) - cosine, point.y);
  return direction_of(stretch(about(normal, on_cap) + stretched));
}

// The share of light that a lobe scatters, by the root of the outgoing cosine.
struct AlbedoTable {
  std::array<float, 32> values{};

  float at(float cosine) const {
    const float place = std::sqrt(std::clamp(cosine, 0.0f, 1.0f)) * static_cast<float>(values.size() - 1);
    const size_t low = std::min(static_cast<size_t>(place), values.size() - 2);
    return values[low] + (values[low + 1] - values[low]) * (place - static_cast<float>(low));
  }
};

// Averages `weight(outgoing, facet)` over the visible facets, about the z-axis. Without a width there is one.
template <class Weight>
AlbedoTable tabulate_albedo(float alpha, Weight weight) {
  const int points = alpha > 0 ? 512 : 1;
  const Vec3f normal(0, 0, 1);
  AlbedoTable table;
  for (size_t i = 0; i < table.values.size(); ++i) {
    const float root = static_cast<float>(i) / static_cast<float>(table.values.size() - 1);
    const Vec3f outgoing = on_sphere(std::max(root * root, kLeastCosine), 0);
    for (int j = 0; j < points; ++j) {
      const Vec3f facet =
          alpha > 0 ? sample_facet(alpha, normal, outgoing, fibonacci_point(j, points)) : normal;
      table.values[i] += weight(outgoing, facet) / static_cast<float>(points);
    }
  }
  return table;
}

}  // namespace frond
