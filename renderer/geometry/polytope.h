// Convex solids with flat faces.
#pragma once

#include <span>
#include <vector>

#include "scene/base/ray.h"

namespace frond {

// A face's corners, in order, about the origin of `plane`'s frame. There are none if the others cut it away.
struct Polygon {
  static constexpr size_t kMostCorners = 24;
  std::array<Vec2, kMostCorners> corners;
  size_t count = 0;
  Affine plane;  // from (x, y, 0) to space

  Vec3 corner(size_t i) const { return plane({corners[i].x, corners[i].y, 0}); }
  double area() const;
};

// One face of what the half spaces hold together, which must lie within `radius` of the origin. Their normals
// are unit.
Polygon face_of(std::span<const HalfSpace> halves, size_t index, double radius);

}  // namespace frond
