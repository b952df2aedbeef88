// Rays against an escape-time set, by sphere tracing (Hart, 1996). All is in the set's own coordinates.
#pragma once

#include "scene/base/ray.h"
#include "scene/fractal/marching/orbits.h"

namespace frond {

// How far from the set its surface is drawn. This depends on the place alone, so all rays meet one solid.
struct Tolerance {
  double least = 0;
  double most = least;
  double slope = 0;  // between those, it is this times the distance from the eye
  Vec3 eye{0};

  double at(const Vec3& point) const { return std::clamp(slope * (point - eye).length(), least, most); }
};

// The points whose estimated distance from the set is under the tolerance.
struct EscapeSolid {
  Estimator estimator;
  Tolerance tolerance;
  Box bounds;
  Estimator for_normals;
};

// `bounds` must hold the set. The solid's are larger, by its tolerance.
EscapeSolid escape_solid(const EscapeRule& rule, const Box& bounds, Tolerance tolerance);

struct MarchedRay {
  Ray ray;  // it starts within the bounds, and its direction is a unit vector
  double limit = kInfinity;
  double distance = kInfinity;  // set if it enters the solid before its limit
};

// No ray can change what another finds. The more there are, the less each costs.
void march(const EscapeSolid& solid, std::span<MarchedRay> rays);

struct EscapePoint {
  Vec3 position;
  Vec3 normal{0};  // unit, and outwards; zero where there is no slope
  double trap = 0;
};

// Sets the rest from each position.
void describe(const EscapeSolid& solid, std::span<EscapePoint> points);

// How far a ray with a unit direction goes before it leaves the solid, or `limit`. Nothing if it starts
// outside.
std::optional<double> way_out(const EscapeSolid& solid, const Ray& ray, double limit);

}  // namespace frond
