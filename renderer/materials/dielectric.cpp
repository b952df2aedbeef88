#include "renderer/materials/dielectric.h"

namespace frond {
namespace {

// Zero past the critical angle.
float refracted_cosine(float cosine, float eta) {
  return std::sqrt(std::max(0.0f, 1 - (1 - cosine * cosine) / (eta * eta)));
}

// Between equal indices there is no surface to be rough.
bool is_invisible_boundary(float eta) { return std::abs(eta - 1) < 1e-3f; }

}  // namespace

Vec3f refract(const Vec3f& outgoing, const Vec3f& normal, float eta) {
  const float cosine = normal.dot(outgoing);
  return unit(normal * (cosine / eta - refracted_cosine(cosine, eta)) - outgoing / eta);
}

float fresnel_reflectance(float cosine, float eta) {
  cosine = std::clamp(cosine, 0.0f, 1.0f);
  const float beyond = refracted_cosine(cosine, eta);
  if (beyond == 0) return 1;
  const float parallel = (eta * cosine - beyond) / (eta * cosine + beyond);
  const float across = (cosine - eta * beyond) / (cosine + eta * beyond);
  return (parallel * parallel + across * across) / 2;
}

AlbedoTable dielectric_albedo(float alpha, float eta) {
  return tabulate_albedo(alpha, [&](const Vec3f& outgoing, const Vec3f& facet) {
    const auto escaping = [&](float cosine) {
      return cosine > 0 ? unshadowed(alpha, outgoing.z, cosine) : 0;
    };
    const float reflected = fresnel_reflectance(facet.dot(outgoing), eta);
    return reflected * escaping(reflect(outgoing, facet).z) +
           (1 - reflected) * escaping(-refract(outgoing, facet, eta).z);
  });
}

BsdfEval evaluate_dielectric(const Bsdf& bsdf, const Vec3f& incoming, float alpha) {
  if (alpha == 0 || is_invisible_boundary(bsdf.eta)) return {};
  const float out_cosine = bsdf.normal.dot(bsdf.outgoing);
  const float in_cosine = bsdf.normal.dot(incoming);
  const bool reflects = in_cosine > 0;
  Vec3f facet = (bsdf.outgoing + incoming * (reflects ? 1 : bsdf.eta)).normalized();
  if (facet.dot(bsdf.normal) < 0) facet = -facet;
  const float out_turn = facet.dot(bsdf.outgoing);
  const float in_turn = facet.dot(incoming);
  if (out_turn <= 0 || in_turn * in_cosine <= 0) return {};

  const float reflected = fresnel_reflectance(out_turn, bsdf.eta);
  const float spread = in_turn + out_turn / bsdf.eta;
  const float pdf = facet_density(alpha, bsdf.normal, bsdf.outgoing, facet) *
                    (reflects ? reflected / 4 : (1 - reflected) * out_turn * -in_turn / (spread * spread));
  const float single = bsdf.params->single_scattering[bsdf.eta > 1 ? 0 : 1].at(out_cosine);
  return {Color(pdf * unshadowed(alpha, out_cosine, in_cosine) / single), pdf};
}

BsdfSample sample_dielectric(const Bsdf& bsdf, const Vec2f& point, float choice) {
  if (is_invisible_boundary(bsdf.eta)) return {-bsdf.outgoing, Color(1), kDeltaPdf, true};
  const float alpha = bsdf.params->alpha;
  const Vec3f facet = alpha > 0 ? sample_facet(alpha, bsdf.normal, bsdf.outgoing, point) : bsdf.normal;
  const bool transmitted = choice >= fresnel_reflectance(facet.dot(bsdf.outgoing), bsdf.eta);
  const Vec3f incoming =
      transmitted ? refract(bsdf.outgoing, facet, bsdf.eta) : reflect(bsdf.outgoing, facet);
  if (alpha == 0) return {incoming, Color(1), kDeltaPdf, transmitted};
  if (transmitted != (incoming.dot(bsdf.normal) < 0)) return {incoming, Color(0), 0};
  const BsdfEval found = evaluate_dielectric(bsdf, incoming, alpha);
  return {incoming, found.pdf > 0 ? found.value / found.pdf : Color(0), found.pdf, transmitted};
}

}  // namespace frond
