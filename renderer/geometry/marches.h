// Rays that have reached the box of an escape-time solid.
#pragma once

#include "renderer/geometry/tier.h"
#include "scene/fractal/escape/escape.h"

namespace frond {

struct PendingMarch {
  TierInstance way_in;  // from where the walk began to the solid's tier; it serves only to take a hit back
  Ray ray;              // in that tier
  double start;         // the distance in the world at which the ray's origin lies
  double rate;          // distance in the world, for each unit along the ray
  double end;           // in the world: where a cut ends the ray
  size_t packet;
  size_t lane;
};

// Both instances in one, as leave_instance sees them.
inline TierInstance joined(const TierInstance& outer, const TierInstance& inner) {
  TierInstance both = outer;
  for (PaddedVec3& column : both.columns) column.xyz = inner.times(column.xyz);
  both.tier = inner.tier;
  both.first_leaf += inner.first_leaf;
  both.tint *= inner.tint;
  both.object = static_cast<std::uint16_t>(outer.object + inner.object);
  return both;
}

// Records what they hit, as a Walk does. Those of one ray should come nearest first.
void finish_marches(std::span<const PendingMarch> marches, std::span<Rays> packets, Hits* hits);

// In the tier's frame, for a ray that crosses the surface at that point, in either direction.
Hit hit_on_solid(const Tier& tier, const EscapePoint& point, const Vec3& direction, Side side);

}  // namespace frond
