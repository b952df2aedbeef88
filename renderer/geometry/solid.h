// One ray against one leaf, in doubles.
#pragma once

#include <span>

#include "scene/base/ray.h"
#include "scene/graph/leaves.h"

namespace frond {

// Where a ray is inside something convex. The normals point outwards, and have any length.
struct Interval {
  double near = -kInfinity;
  double far = kInfinity;
  Vec3 near_normal{0};
  Vec3 far_normal{0};

  bool is_empty() const { return !(near <= far); }
  void clip(const Ray& ray, const HalfSpace& half);
};

inline constexpr Interval kNowhere{kInfinity, -kInfinity};

struct Blade;
struct TracedMesh;

// Flat faces are moved out by `growth`, so that leaves that touch overlap. A ray may go through a mesh
// several times, so `from` tells where along it to look.
Interval interval_in(const Solid& solid, const TracedMesh& mesh, const Ray& ray, double from = 0,
                     double growth = 0);
// In the blade's frame: an interval of no length, at the first hit past `from`. If rounding leaves none, the
// normals still face the ray.
Interval interval_in(const Blade& blade, const Ray& ray, double from = 0);
Interval interval_in(const Box& box, const Ray& ray, double growth = 0);
Interval interval_in(std::span<const HalfSpace> halves, const Ray& ray);

}  // namespace frond
