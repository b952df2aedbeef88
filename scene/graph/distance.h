// How far a point is from a solid.
#pragma once

#include "scene/base/stretch.h"
#include "scene/fractal/solid.h"

namespace frond {

// A branch counts as the cube about it.
inline Vec3 nearest_in_unit(Shape shape, const Vec3& point) {
  if (shape == Shape::kSphere) return point / std::max(1.0, point.length());
  return {std::clamp(point.x, -1.0, 1.0), std::clamp(point.y, -1.0, 1.0), std::clamp(point.z, -1.0, 1.0)};
}

// An upper bound on the distance to a solid: it measures to a point of it, though not always the nearest.
struct DistanceTo {
  explicit DistanceTo(const Solid& solid)
      : shape(solid.shape),
        frame(solid.frame),
        to_unit(inverse({thickened(frame.linear, 1e-9 * norm(frame.linear) + 1e-100), frame.offset})) {}

  double operator()(const Vec3& point) const {
    return (frame(nearest_in_unit(shape, to_unit(point))) - point).length();
  }

  Shape shape;
  Affine frame;
  Affine to_unit;
};

}  // namespace frond
