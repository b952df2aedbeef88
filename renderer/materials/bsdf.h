// How a surface scatters light. Directions are unit vectors in the world, leading away from the surface.
#pragma once

#include "renderer/materials/microfacet.h"
#include "scene/material.h"

namespace frond {

enum class BsdfKind : std::uint8_t {
  kLambertian,
  kLayered,
  kDielectric,  // glass
};

// All of a material except its colour.
struct BsdfParams {
  BsdfKind kind = BsdfKind::kLambertian;
  float coat = 0;  // its reflectance head-on
  float metal = 0;
  float alpha = 0;  // the microfacets' width; zero for a delta lobe
  float translucency = 0;
  bool is_mirror = false;   // metal that is smooth enough to throw a caustic
  AlbedoTable coat_albedo;  // the base gets what the coat leaves
  // What one bounce off lossless facets returns, from outside and from inside. The rest is put back.
  std::array<AlbedoTable, 2> single_scattering;

  bool is_glossy() const { return coat > 0 || metal > 0; }
};

BsdfParams params_of(const Material& material);

struct Bsdf {
  const BsdfParams* params;
  Color color;
  Vec3f normal;
  Vec3f outgoing;  // on the normal's side
  float eta = 1;   // of glass: the index beyond the surface, over that on this side
};

struct BsdfEval {
  Color value{0};  // the BSDF times the cosine
  float pdf = 0;   // with which `sample` picks this direction
};

struct BsdfSample {
  Vec3f direction;
  Color weight;  // value over pdf
  float pdf;     // kDeltaPdf for a delta lobe; zero if the path ends
  bool transmitted = false;
};

// A mirror would never show a light of no size, so for those a delta lobe reflects with this width.
inline constexpr float kGlintAlpha = 0.002f;

// Leaves out delta lobes, unless `glints`.
BsdfEval evaluate(const Bsdf& bsdf, const Vec3f& incoming, bool glints = false);

// Only glass uses `choice`, a third uniform number.
BsdfSample sample(const Bsdf& bsdf, const Vec2f& point, float choice);

inline BsdfEval evaluate_lambertian(const Bsdf& bsdf, const Vec3f& incoming) {
  const float pdf = max_of(bsdf.normal.dot(incoming), 0.0f) * kInversePi;
  return {bsdf.color * pdf, pdf};
}

inline BsdfSample sample_lambertian(const Bsdf& bsdf, const Vec2f& point) {
  const Vec3f local = cosine_direction(point);
  return {about(bsdf.normal, local), bsdf.color, local.z * kInversePi};
}

}  // namespace frond
