// Rays on their way down through the tiers. Embree finds the instances, and calls back for each one.
#pragma once

#include "renderer/geometry/kernels.h"

struct RTCIntersectFunctionNArguments;
struct RTCOccludedFunctionNArguments;

namespace frond {

struct Traversal {
  const Kernels& kernels;
  Lanes<double>& t_max;  // in the world; lowered to each hit
  Hits* hits;            // none: any hit will do
  bool coherent;
};

// Returns the rays that hit something behind the instance. Their normals are gradients in the frame of
// `outside`: their length is that of one unit of the leaf's tier, inverted.
LaneMask traverse(Traversal& traversal, const TierInstance& instance, const Outside& outside, LaneMask lanes);

// The callbacks of a tier's Embree scene.
void intersect_instance(const RTCIntersectFunctionNArguments* arguments);
void occlude_instance(const RTCOccludedFunctionNArguments* arguments);

}  // namespace frond
