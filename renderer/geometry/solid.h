// One ray against one leaf, in doubles.
#pragma once

#include <optional>

#include "scene/base/ray.h"
#include "scene/pieces/graph.h"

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

// Flat faces are moved out by `growth`, so that leaves that touch overlap.
Interval interval_in(const Solid& solid, const Ray& ray, double growth = 0);
Interval interval_in(const Box& box, const Ray& ray, double growth = 0);

// Numbered through a node's leaves, and then its beads.
Leaf leaf_at(const Node& node, size_t index);

}  // namespace frond
