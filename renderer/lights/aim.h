// Directions from a point towards a solid, spread over all of it.
#pragma once

#include "renderer/sampling/sampler.h"
#include "scene/object.h"

namespace frond {

struct Aim {
  Vec3 direction;
  double pdf;
};

// A sphere is aimed at exactly, and any other shape by its box.
Aim aim_at(const Solid& solid, const Vec3& from, Vec2f point);

// Around the solid, unless it is a sheared box.
double radius_of(const Solid& solid);

}  // namespace frond
