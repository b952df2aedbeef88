// Rays against a height field, by its pyramid of greatest heights (Tevs and others, "Maximum Mipmaps for
// Fast, Accurate, and Scalable Dynamic Height Field Rendering").
#pragma once

#include <optional>

#include "renderer/geometry/rays.h"
#include "scene/terrain/height_field.h"

namespace frond {

struct TerrainHit {
  double distance;
  Vec3 normal;  // of the bilinear patch; unit
  double margin;
};

using TerrainHits = std::array<std::optional<TerrainHit>, kLanes>;

TerrainHits intersect(const HeightField& field, const Rays& rays, LaneMask lanes);

}  // namespace frond
