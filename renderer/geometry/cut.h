// Tiers that planes cut. Such a tier holds one instance, and rays see only the part of it that the planes
// keep.
#pragma once

#include "renderer/geometry/traversal.h"

namespace frond {

// As `traverse` does within any other tier. Where a ray enters that part inside a leaf, it hits a flat face.
LaneMask try_cut_tier(Traversal& traversal, const Tier& tier, TierRays& frame, LaneMask lanes);

}  // namespace frond
