// The ground plane, and the patterns on it.
#pragma once

#include "renderer/shade/bsdf.h"
#include "scene/scene.h"

namespace frond {

struct Floor {
  Ground ground;
  double height = 0;
  double ripple_size = 1;
  Finish finish;
};

// `scene_size` scales ripples that have no size of their own.
Floor floor_of(const Ground& ground, double scene_size);

// Infinite if the ray never meets it.
inline double distance_to(const Floor& floor, const Vec3& origin, const Vec3& direction) {
  const double rise = floor.height - origin.y;
  return rise * direction.y > 0 ? rise / direction.y : kInfinity;
}

Color pattern_at(const Floor& floor, const Vec3& point);

// Of water, from above.
Vec3f ripple_normal(const Floor& floor, const Vec3& point);

}  // namespace frond
