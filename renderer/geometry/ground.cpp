#include "renderer/geometry/ground.h"

#include "renderer/geometry/terrain.h"

namespace frond {
namespace {

double distance_to(const GroundPlane& plane, double height, double pace) {
  const double rise = plane.height - height;
  return rise * pace > 0 ? rise / pace : kInfinity;
}

double surface_under(const GroundGeometry& ground, const Vec3& point) {
  return std::max(ground.plane ? ground.plane->height : -kInfinity,
                  ground.terrain ? ground.terrain->height_at({point.x, point.z}) : -kInfinity);
}

}  // namespace

GroundGeometry ground_of(const CompiledScene& compiled) {
  const std::optional<Ground>& ground = compiled.scene.ground;
  if (!ground) return {};
  if (!compiled.site.terrain) return {GroundPlane{*ground->height, ground->water ? kWater : kLand}};
  const std::optional<double> level = water_level(*ground);
  return {level ? std::optional(GroundPlane{*level, kWater}) : std::nullopt, compiled.site.terrain};
}

LaneMask intersect(const GroundGeometry& ground, Rays& rays, Hits* hits) {
  LaneMask found = 0;
  const auto record = [&](size_t lane, double distance, const Vec3& normal, double margin,
                          MaterialId material) {
    found |= lane_bit(lane);
    rays.t_max[lane] = distance;
    if (hits) (*hits)[lane] = {normal, margin, 0, kGround, material, Side::kOutside, Color(1)};
  };
  for (const size_t lane : EachLane{ground.plane ? rays.active : 0}) {
    const double pace = rays.direction[1][lane];
    const double distance = distance_to(*ground.plane, rays.origin[1][lane], pace);
    if (distance < rays.t_max[lane])
      record(lane, distance, {0, pace < 0 ? 1.0 : -1.0, 0}, 1e-30, ground.plane->material_id);
  }
  for (const size_t lane : EachLane{ground.terrain ? rays.active & ~(hits ? 0 : found) : 0}) {
    if (const std::optional<TerrainHit> hit = intersect(*ground.terrain, rays[lane], rays.t_max[lane]))
      record(lane, hit->distance, hit->normal, hit->margin, kLand);
  }
  return found;
}

std::optional<Intersection> intersect(const GroundGeometry& ground, const Ray& ray, double t_max) {
  Rays rays;
  rays.add(0, ray, t_max);
  Hits hits;
  if (intersect(ground, rays, &hits) == 0) return std::nullopt;
  finish_hit(hits[0], ray.origin, rays.t_max[0]);
  return Intersection{rays.t_max[0], hits[0]};
}

Vec3f shading_normal(const GroundGeometry& ground, const Hit& hit, const Vec3& position,
                     const Vec3f& outgoing) {
  if (!ground.terrain || hit.material_id != kLand) return Vec3f(hit.normal);
  const Vec3f smooth(ground.terrain->normal_at({position.x, position.z}));
  return smooth.dot(outgoing) > 0 ? smooth : Vec3f(hit.normal);
}

bool is_buried(const GroundGeometry& ground, const Vec3& point) {
  return ground.terrain && point.y < ground.terrain->height_at({point.x, point.z});
}

Ray backed_out_of(const GroundGeometry& ground, const Ray& ray, const Vec3& eye) {
  if (ray.direction.y >= 0 || ray.origin.y > surface_under(ground, ray.origin) ||
      eye.y <= surface_under(ground, eye))
    return ray;
  const double top = std::max({eye.y, ground.plane ? ground.plane->height : -kInfinity,
                               ground.terrain ? ground.terrain->top() : -kInfinity});
  const Ray above{ray.at((top - ray.origin.y) / ray.direction.y), ray.direction};
  const std::optional<Intersection> entry = intersect(ground, above, kInfinity);
  return entry ? Ray{above.at(entry->distance * (1 - 1e-6)), ray.direction} : ray;
}

}  // namespace frond
