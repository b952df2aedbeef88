// How a surface scatters light. Directions are unit vectors in the world, leading away from the surface.
#pragma once

#include "renderer/materials/microfacet.h"
#include "scene/material.h"

namespace frond {

enum class BsdfKind : std::uint8_t {
  kLambertian,
  kLayered,     // a diffuse base, which may let light through, under one lobe for coat and metal
  kDielectric,  // glass
};

// A material, but for its colour.
struct BsdfParams {
  BsdfKind kind = BsdfKind::kLambertian;
  float coat = 0;  // its reflectance head-on
  float metal = 0;
  float alpha = 0;  // the microfacets' width; zero for a delta lobe
  float translucency = 0;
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

BsdfEval evaluate_layered(const Bsdf& bsdf, const Vec3f& incoming, float alpha);
BsdfSample sample_layered(const Bsdf& bsdf, Vec2f point);
BsdfEval evaluate_dielectric(const Bsdf& bsdf, const Vec3f& incoming, float alpha);
BsdfSample sample_dielectric(const Bsdf& bsdf, const Vec2f& point, float choice);

// A mirror would never show a light of no size, so for those a delta lobe reflects with this width.
inline constexpr float kGlintAlpha = 0.002f;

// Leaves out delta lobes, unless `glints`.
inline BsdfEval evaluate(const Bsdf& bsdf, const Vec3f& incoming, bool glints = false) {
  const BsdfParams& params = *bsdf.params;
  if (params.kind == BsdfKind::kLambertian) {
    const float pdf = std::max(bsdf.normal.dot(incoming), 0.0f) * kInversePi;
    return {bsdf.color * pdf, pdf};
  }
  const bool widened = glints && params.alpha == 0 && bsdf.normal.dot(incoming) > 0;
  const float alpha = widened ? kGlintAlpha : params.alpha;
  return (params.kind == BsdfKind::kLayered ? evaluate_layered : evaluate_dielectric)(bsdf, incoming, alpha);
}

// What `sample` gives for a Lambertian surface, in every lane.
struct DiffuseSamples {
  Lanes3<float> direction;
  Lanes<float> pdf;
};
DiffuseSamples sample_diffuse(const Lanes3<float>& normals, const UnitPoints& points);

// Only glass uses `choice`, a third uniform number.
inline BsdfSample sample(const Bsdf& bsdf, const Vec2f& point, float choice) {
  if (bsdf.params->kind == BsdfKind::kLayered) return sample_layered(bsdf, point);
  if (bsdf.params->kind == BsdfKind::kDielectric) return sample_dielectric(bsdf, point, choice);
  const Vec3f local = cosine_direction(point);
  return {about(bsdf.normal, local), bsdf.color, local.z * kInversePi};
}

}  // namespace frond
