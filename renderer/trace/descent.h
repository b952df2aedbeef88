// Rays on their way down through the tiers. Embree finds the portals, and calls back for each one.
#pragma once

#include "renderer/trace/kernels.h"

struct RTCIntersectFunctionNArguments;
struct RTCOccludedFunctionNArguments;

namespace frond {

struct Descent {
  const Kernels& kernels;
  Lanes<double>& limit;  // in the world; lowered to each hit
  Hits* hits;            // none: any hit will do
  bool coherent;
};

// Returns the rays that hit something behind the portal. Their normals are gradients in the frame of
// `outside`: their length is that of one unit of the leaf's tier, inverted.
LaneMask descend(Descent& descent, const Portal& portal, const Outside& outside, LaneMask lanes);

// The callbacks of a tier's Embree scene.
void intersect_portal(const RTCIntersectFunctionNArguments* arguments);
void occlude_portal(const RTCOccludedFunctionNArguments* arguments);

}  // namespace frond
