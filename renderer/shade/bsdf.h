// How a surface scatters light: a diffuse base, which may let light through, under one GGX lobe for coat and
// metal.
#pragma once

#include "renderer/shade/sampler.h"
#include "scene/object.h"

namespace frond {

inline constexpr float kInversePi = static_cast<float>(1 / kPi);

// A material, but for its colour.
struct Finish {
  float coat = 0;  // its reflectance head-on
  float metal = 0;
  float alpha = 0.1f;  // GGX's width
  float translucency = 0;
  std::array<float, 32> coat_albedo{};  // by the root of the cosine. The base gets what the coat leaves

  bool glossy() const { return coat > 0 || metal > 0; }
  bool plain() const { return !glossy() && translucency == 0; }
};

Finish finish_of(const Material& material);

// Directions are unit vectors in the scene, leading away from the surface.
struct Bsdf {
  const Finish* finish;
  Color color;
  Vec3f normal;
  Vec3f outgoing;  // on the normal's side
};

struct Scattered {
  Color value{0};  // the BSDF times the cosine
  float pdf = 0;   // with which `sample` picks this direction
};

struct Bounce {
  Vec3f direction;
  Color weight;  // value over pdf
  float pdf;     // zero: the path ends
};

Scattered evaluate_layers(const Bsdf& bsdf, const Vec3f& incoming);
Bounce sample_layers(const Bsdf& bsdf, Vec2f point);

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

inline Scattered evaluate(const Bsdf& bsdf, const Vec3f& incoming) {
  if (!bsdf.finish->plain()) return evaluate_layers(bsdf, incoming);
  const float pdf = std::max(bsdf.normal.dot(incoming), 0.0f) * kInversePi;
  return {bsdf.color * pdf, pdf};
}

inline Bounce sample(const Bsdf& bsdf, const Vec2f& point) {
  if (!bsdf.finish->plain()) return sample_layers(bsdf, point);
  const Vec3f local = cosine_direction(point);
  return {about(bsdf.normal, local), bsdf.color, local.z * kInversePi};
}

}  // namespace frond
