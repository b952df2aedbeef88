// Where a ray leaves those leaves of a block that it is in.
#pragma once

#include "renderer/geometry/leaf_blocks.h"

namespace frond {

// Gaps under this, in a tier's frame, are rounding. It is less than a hit's margin.
inline constexpr double kWeld = 5e-7;

struct Exits {
  LaneMask holding = 0;
  Row distance;
  Lanes3<float> normal;  // outwards, of any length
};

inline bool has_quick_exits(LeafKind kind) {
  return kind == LeafKind::kSphere || kind == LeafKind::kBox || kind == LeafKind::kCube ||
         kind == LeafKind::kPolytope;
}

// For those kinds. Flat faces are moved out by kWeld, so that leaves that touch overlap.
Exits exits_from(const LeafBlocks& blocks, size_t block, const Vec3f& point, const Vec3f& direction);

}  // namespace frond
