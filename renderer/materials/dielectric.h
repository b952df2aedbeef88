// Glass, smooth or rough (Walter and others, "Microfacet Models for Refraction through Rough Surfaces"). The
// BSDF leaves out the change of radiance with the index, which cancels on the way out again.
#pragma once

#include "renderer/materials/bsdf.h"

namespace frond {

// For unpolarised light that arrives at that cosine. `eta` is as in Bsdf.
float fresnel_reflectance(float cosine, float eta);

// `outgoing` must not be past the critical angle.
Vec3f refract(const Vec3f& outgoing, const Vec3f& normal, float eta);

BsdfEval evaluate_dielectric(const Bsdf& bsdf, const Vec3f& incoming, float alpha);
BsdfSample sample_dielectric(const Bsdf& bsdf, const Vec2f& point, float choice);

// What one bounce off the facets reflects and transmits together.
AlbedoTable dielectric_albedo(float alpha, float eta);

}  // namespace frond
