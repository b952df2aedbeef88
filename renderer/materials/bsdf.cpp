#include "renderer/materials/bsdf.h"

#include "renderer/materials/dielectric.h"
#include "scene/base/cpu.h"

namespace frond {
namespace {

float schlick(float cosine) {
  const float rest = std::clamp(1 - cosine, 0.0f, 1.0f);
  return rest * rest * rest * rest * rest;
}

// A very faint coat is faint at grazing angles too, so that `specular` fades out smoothly.
float coat_reflectance(float coat, float cosine) {
  return coat + (std::min(50 * coat, 1.0f) - coat) * schlick(cosine);
}

// Of one facet, for coat and metal together. Metal gets back what would bounce between facets (Turquin,
// "Practical multiple scattering compensation for microfacet models").
Color glossy_reflectance(const Bsdf& bsdf, float facet_cosine) {
  const BsdfParams& params = *bsdf.params;
  const Color coat((1 - params.metal) * coat_reflectance(params.coat, facet_cosine));
  if (params.metal == 0) return coat;
  const float single = params.single_scattering[0].at(bsdf.normal.dot(bsdf.outgoing));
  const Color fresnel = bsdf.color + (Color(1) - bsdf.color) * schlick(facet_cosine);
  return coat + fresnel * (Color(1) + bsdf.color * (1 / single - 1)) * params.metal;
}

// How the lobes share the light, and the samples.
struct Shares {
  float base = 0;
  float glossy_chance = 0;
};

Shares shares_of(const Bsdf& bsdf) {
  const BsdfParams& params = *bsdf.params;
  if (!params.is_glossy()) return {1, 0};
  if (params.metal == 1) return {0, 1};
  const float base = (1 - params.metal) * (1 - params.coat_albedo.at(bsdf.normal.dot(bsdf.outgoing)));
  const float diffuse = base * max_component(bsdf.color);
  return {base, std::max(0.2f, (1 - base) / (1 - base + diffuse + 1e-12f))};
}

BsdfEval evaluate_lobes(const Bsdf& bsdf, const Shares& shares, const Vec3f& incoming, float alpha) {
  const float cosine = bsdf.normal.dot(incoming);
  const float through = bsdf.params->translucency;
  const float diffuse = (cosine > 0 ? 1 - through : through) * std::abs(cosine) * kInversePi;
  BsdfEval result{bsdf.color * (shares.base * diffuse), (1 - shares.glossy_chance) * diffuse};
  if (cosine <= 0 || shares.glossy_chance == 0 || alpha == 0) return result;

  const Vec3f facet = (incoming + bsdf.outgoing).normalized();
  const float pdf = facet_density(alpha, bsdf.normal, bsdf.outgoing, facet) / 4;
  result.value += glossy_reflectance(bsdf, facet.dot(incoming)) *
                  (pdf * unshadowed(alpha, bsdf.normal.dot(bsdf.outgoing), cosine));
  result.pdf += shares.glossy_chance * pdf;
  return result;
}

FROND_FOR_EACH_VECTOR_WIDTH DiffuseSamples cosine_directions(const Lanes3<float>& normals,
                                                             const UnitPoints& points) {
  DiffuseSamples samples;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Vec3f local = cosine_direction(points[lane]);
    samples.direction.set(lane, about(normals.get(lane), local));
    samples.pdf[lane] = local.z * kInversePi;
  }
  return samples;
}

}  // namespace

DiffuseSamples sample_diffuse(const Lanes3<float>& normals, const UnitPoints& points) {
  return cosine_directions(normals, points);
}

BsdfParams params_of(const Material& material) {
  constexpr float kLeastAlpha = 1e-4f;  // floats cannot resolve a narrower lobe
  const float square = material.roughness * material.roughness;
  const float alpha = square < kLeastAlpha ? 0 : square;
  if (material.glass) {
    const float ior = material.glass->ior;
    return {.kind = BsdfKind::kDielectric,
            .alpha = alpha,
            .single_scattering = {dielectric_albedo(alpha, ior), dielectric_albedo(alpha, 1 / ior)}};
  }
  BsdfParams params{BsdfKind::kLambertian, 0.08f * material.specular, material.metal, alpha,
                    material.translucency};
  if (params.is_glossy() || params.translucency > 0) params.kind = BsdfKind::kLayered;
  const auto escaping = [&](const Vec3f& outgoing, const Vec3f& facet) {
    const float cosine = reflect(outgoing, facet).z;
    return cosine > 0 ? unshadowed(alpha, outgoing.z, cosine) : 0;
  };
  const auto off_coat = [&](const Vec3f& outgoing, const Vec3f& facet) {
    return escaping(outgoing, facet) * coat_reflectance(params.coat, facet.dot(outgoing));
  };
  if (params.metal > 0) params.single_scattering[0] = tabulate_albedo(alpha, escaping);
  if (params.coat > 0) params.coat_albedo = tabulate_albedo(alpha, off_coat);
  return params;
}

BsdfEval evaluate_layered(const Bsdf& bsdf, const Vec3f& incoming, float alpha) {
  return evaluate_lobes(bsdf, shares_of(bsdf), incoming, alpha);
}

BsdfSample sample_layered(const Bsdf& bsdf, Vec2f point) {
  const float alpha = bsdf.params->alpha;
  const Shares shares = shares_of(bsdf);
  const float glossy_chance = shares.glossy_chance;
  Vec3f incoming;
  bool transmitted = false;
  if (!choose(glossy_chance, point.x)) {
    transmitted = choose(bsdf.params->translucency, point.x);
    incoming = about(transmitted ? -bsdf.normal : bsdf.normal, cosine_direction(point));
  } else if (alpha > 0) {
    incoming = reflect(bsdf.outgoing, sample_facet(alpha, bsdf.normal, bsdf.outgoing, point));
    if (incoming.dot(bsdf.normal) <= 0) return {incoming, Color(0), 0};
  } else {
    const Color reflectance = glossy_reflectance(bsdf, bsdf.normal.dot(bsdf.outgoing));
    return {reflect(bsdf.outgoing, bsdf.normal), reflectance / glossy_chance, kDeltaPdf};
  }
  const BsdfEval found = evaluate_lobes(bsdf, shares, incoming, alpha);
  return {incoming, found.pdf > 0 ? found.value / found.pdf : Color(0), found.pdf, transmitted};
}

}  // namespace frond
