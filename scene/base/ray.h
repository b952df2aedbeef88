// Half lines and half spaces.
#pragma once

#include "scene/base/geometry.h"

namespace frond {

// The direction is a unit vector in world space. A map does not normalise it, so distances stay those of the
// world.
struct Ray {
  Vec3 origin;
  Vec3 direction;

  Vec3 at(double distance) const { return origin + direction * distance; }
};

inline Ray operator*(const Affine& map, const Ray& ray) {
  return {map(ray.origin), map.linear * ray.direction};
}

// The points x for which normal . x <= offset.
struct HalfSpace {
  Vec3 normal{0};
  double offset = 0;

  bool operator==(const HalfSpace&) const = default;
};

// The points that `map` takes into the half space.
inline HalfSpace preimage(const Affine& map, const HalfSpace& half) {
  return {transpose_times(map.linear, half.normal), half.offset - half.normal.dot(map.offset)};
}

}  // namespace frond
