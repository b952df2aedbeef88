// A diffuse base, which may let light through, under one lobe for coat and metal. None of this branches, so
// the same code serves one ray or a row of them.
#pragma once

#include "renderer/materials/bsdf.h"

namespace frond {

inline float schlick(float cosine) {
  const float rest = min_of(max_of(1 - cosine, 0.0f), 1.0f);
  return rest * rest * rest * rest * rest;
}

// A very faint coat is faint at grazing angles too, so that `specular` fades out smoothly.
inline float coat_reflectance(float coat, float cosine) {
  return coat + (min_of(50 * coat, 1.0f) - coat) * schlick(cosine);
}

// What a material comes to, seen from one direction.
struct Layers {
  float alpha;
  float coat;
  float metal;
  float translucency;
  float base;           // the share of the light that reaches it
  float glossy_chance;  // the share of the samples that the upper lobe gets
  // What would bounce between the facets of metal, and is put back (Turquin, "Practical multiple scattering
  // compensation for microfacet models").
  float regained;
};

inline Layers layers_of(const Bsdf& bsdf) {
  const BsdfParams& params = *bsdf.params;
  Layers layers{params.alpha, params.coat, params.metal, params.translucency, 1, 0, 0};
  if (!params.is_glossy()) return layers;
  const float cosine = bsdf.normal.dot(bsdf.outgoing);
  if (params.metal > 0) layers.regained = 1 / params.single_scattering[0].at(cosine) - 1;
  layers.base = params.metal == 1 ? 0 : (1 - params.metal) * (1 - params.coat_albedo.at(cosine));
  const float diffuse = layers.base * max_of(bsdf.color);
  layers.glossy_chance = max_of(0.2f, (1 - layers.base) / (1 - layers.base + diffuse + 1e-12f));
  return layers;
}

// Of one facet, for coat and metal together.
inline Color glossy_reflectance(const Bsdf& bsdf, const Layers& layers, float facet_cosine) {
  const Color fresnel = bsdf.color + (Color(1) - bsdf.color) * schlick(facet_cosine);
  return Color((1 - layers.metal) * coat_reflectance(layers.coat, facet_cosine)) +
         fresnel * (Color(1) + bsdf.color * layers.regained) * layers.metal;
}

inline BsdfEval evaluate_layers(const Bsdf& bsdf, const Layers& layers, const Vec3f& incoming, bool glints) {
  const float cosine = bsdf.normal.dot(incoming);
  const float side = select(cosine > 0, 1 - layers.translucency, layers.translucency);
  const float diffuse = side * std::abs(cosine) * kInversePi;

  const float alpha = select(layers.alpha == 0, kGlintAlpha, layers.alpha);
  const bool shines = all_hold(cosine > 0, layers.glossy_chance > 0, !all_hold(layers.alpha == 0, !glints));
  const Vec3f facet = direction_of(incoming + bsdf.outgoing);
  const float glossy = select(shines, facet_density(alpha, bsdf.normal, bsdf.outgoing, facet) / 4, 0.0f);
  const float escaping = glossy * unshadowed(alpha, bsdf.normal.dot(bsdf.outgoing), cosine);
  return {
      bsdf.color * (layers.base * diffuse) + glossy_reflectance(bsdf, layers, facet.dot(incoming)) * escaping,
      (1 - layers.glossy_chance) * diffuse + layers.glossy_chance * glossy};
}

inline BsdfSample sample_layers(const Bsdf& bsdf, const Layers& layers, Vec2f point) {
  const bool glossy = choose(layers.glossy_chance, point.x);
  const bool mirrors = all_hold(glossy, layers.alpha == 0);
  const Vec3f facet =
      select(mirrors, bsdf.normal, sample_facet(layers.alpha, bsdf.normal, bsdf.outgoing, point));
  const bool transmitted = all_hold(choose(layers.translucency, point.x), !glossy);
  const Vec3f incoming =
      select(glossy, reflect(bsdf.outgoing, facet),
             about(bsdf.normal * select(transmitted, -1.0f, 1.0f), cosine_direction(point)));

  const BsdfEval found = evaluate_layers(bsdf, layers, incoming, false);
  const bool goes_on = all_hold(found.pdf > 0, !all_hold(glossy, incoming.dot(bsdf.normal) <= 0));
  const Color mirrored =
      glossy_reflectance(bsdf, layers, bsdf.normal.dot(bsdf.outgoing)) * (1 / layers.glossy_chance);
  return {incoming, select(mirrors, mirrored, select(goes_on, found.value * (1 / found.pdf), Color(0))),
          select(mirrors, kDeltaPdf, select(goes_on, found.pdf, 0.0f)), transmitted};
}

}  // namespace frond
