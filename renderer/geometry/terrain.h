// Rays against a height field, by its pyramid of greatest heights (Tevs and others, "Maximum Mipmaps for
// Fast, Accurate, and Scalable Dynamic Height Field Rendering").
#pragma once

#include <optional>

#include "scene/base/ray.h"
#include "scene/terrain/height_field.h"

namespace frond {

struct TerrainHit {
  double distance;
  Vec3 normal;  // of the bilinear patch; unit
  double margin;
};

std::optional<TerrainHit> intersect(const HeightField& field, const Ray& world, double t_max);

}  // namespace frond
