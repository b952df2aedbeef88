// The ground, which goes on for ever and so has no place in a tree of boxes.
#pragma once

#include <optional>

#include "renderer/geometry/rays.h"
#include "scene/compile/compile.h"
#include "scene/terrain/height_field.h"

namespace frond {

struct GroundPlane {
  double height = 0;
  MaterialId material_id = kLand;
};

struct GroundGeometry {
  std::optional<GroundPlane> plane;  // with terrain, the water
  std::shared_ptr<const HeightField> terrain;
  std::vector<Corridor> paths;  // their materials follow kWater
};

GroundGeometry ground_of(const CompiledScene& compiled);

// Returns the rays that hit it, with their t_max lowered to the distance. `hits` may be null; if not, all its
// lanes are written.
LaneMask intersect(const GroundGeometry& ground, Rays& rays, Hits* hits);
std::optional<Intersection> intersect(const GroundGeometry& ground, const Ray& ray, double t_max);

// Smooth across the cells of a terrain. It faces `outgoing`.
Vec3f shading_normal(const GroundGeometry& ground, const Hit& hit, const Vec3& position,
                     const Vec3f& outgoing);

// Whether the point is under terrain. Nothing is buried under a flat ground, which has no thickness.
bool is_buried(const GroundGeometry& ground, const Vec3& point);

// A ray that starts under the ground and points down, moved back to just before it went in. Any other ray,
// and every ray if `eye` is under the ground too, stays as it is.
Ray backed_out_of(const GroundGeometry& ground, const Ray& ray, const Vec3& eye);

}  // namespace frond
