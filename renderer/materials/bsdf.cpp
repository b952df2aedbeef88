#include "renderer/materials/bsdf.h"

#include "renderer/materials/dielectric.h"
#include "renderer/materials/layered.h"
#include "scene/casters.h"

namespace frond {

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
  params.is_mirror =
      params.metal == 1 ? material.roughness <= kRoughestMirror : params.metal > 0 && alpha == 0;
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

BsdfEval evaluate(const Bsdf& bsdf, const Vec3f& incoming, bool glints) {
  const BsdfParams& params = *bsdf.params;
  if (params.kind == BsdfKind::kLambertian) return evaluate_lambertian(bsdf, incoming);
  if (params.kind == BsdfKind::kLayered) return evaluate_layers(bsdf, layers_of(bsdf), incoming, glints);
  const bool widened = glints && params.alpha == 0 && bsdf.normal.dot(incoming) > 0;
  return evaluate_dielectric(bsdf, incoming, widened ? kGlintAlpha : params.alpha);
}

BsdfSample sample(const Bsdf& bsdf, const Vec2f& point, float choice) {
  if (bsdf.params->kind == BsdfKind::kLambertian) return sample_lambertian(bsdf, point);
  if (bsdf.params->kind == BsdfKind::kLayered) return sample_layers(bsdf, layers_of(bsdf), point);
  return sample_dielectric(bsdf, point, choice);
}

}  // namespace frond
