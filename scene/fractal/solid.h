// The solids that leaves are made of.
#pragma once

#include <cstdint>

#include "scene/base/hull.h"

namespace frond {

enum class Shape : std::uint8_t {
  kSphere,  // of radius 1 about the origin
  kCube,    // [-1, 1]^3
  kBranch,  // about the z-axis from z = -1, radius 1, to z = 1, radius `taper`
  kMesh,    // the model's, within the cube
};

struct Solid {
  Shape shape = Shape::kSphere;
  Affine frame;      // from the unit shape
  double taper = 1;  // 0 to 1

  bool operator==(const Solid&) const = default;
};

// The ends must differ, and one radius must be positive.
inline Solid branch(const Vec3& from, const Vec3& to, double from_radius, double to_radius) {
  if (from_radius < to_radius) return branch(to, from, to_radius, from_radius);
  const Vec3 size(from_radius, from_radius, (to - from).length() / 2);
  return {Shape::kBranch,
          {frame_about((to - from).normalized()) * diagonal(size), (from + to) / 2},
          to_radius / from_radius};
}

// An index into an object's materials: its condensation solids first, then its palette.
using MaterialId = std::uint16_t;
inline constexpr MaterialId kInherit = 0xffff;  // from the nearest instance above that has one

struct Leaf {
  Solid solid;
  MaterialId material_id = kInherit;
};

Hull hull_of_solid(const Solid& solid);

// A solid under a word, kept just thick enough to trace.
Solid mapped(const Affine& map, const Solid& solid);

}  // namespace frond
