// Rays inside glass. Where two glass objects overlap, the later one takes the space; an opaque solid always
// does.
#pragma once

#include "renderer/integrator/world_parts.h"
#include "renderer/materials/dispersion.h"

namespace frond {

// Null stands for the air.
inline float index_of(const MaterialSlot* glass, float wavelength) {
  return glass ? index_of_refraction(*glass->glass(), wavelength) : 1;
}

// Radiance over the square of the index is what a ray keeps, so light that is found in glass counts for less.
inline float radiance_scale(const MaterialSlot* glass, float wavelength) {
  const float index = index_of(glass, wavelength);
  return 1 / (index * index);
}

// The material at a point, or null in the air.
const MaterialSlot* solid_at(const World& world, const Vec3& point);

struct GlassSegment {
  std::optional<Intersection> end;  // none: t_max came first
  Color transmittance{1};
  int leaves = 0;  // that it went through
};

// From inside `glass` to its surface, or to a solid in it. Nothing if the ray is not in it after all, as can
// happen at an edge.
std::optional<GlassSegment> cross_glass(const World& world, const MaterialSlot& glass, const Ray& ray,
                                        double t_max);

// The glass on the far side of a hit, for a ray that is in `glass`.
const MaterialSlot* glass_beyond(const World& world, const MaterialSlot* glass, const Hit& hit,
                                 const Vec3& position);

struct StraightWay {
  Color transmittance{1};
  bool crossed = false;  // a surface of glass
};

// What gets through along a shadow ray that starts in `glass`, or in the air. Only if it `may_cross` does it
// get through a surface of glass, unbent, and dimmed by Fresnel's law.
StraightWay straight_way(const World& world, const MaterialSlot* glass, Ray ray, double t_max,
                         bool may_cross);

}  // namespace frond
