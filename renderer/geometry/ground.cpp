#include "renderer/geometry/ground.h"

#include "renderer/geometry/terrain.h"

namespace frond {
namespace {

FROND_WIDE LaneMask meet_plane(double height, Rays& rays) {
  return lanes_where([&, active = rays.active](size_t lane) {
    const double rise = height - rays.origin[1][lane], pace = rays.direction[1][lane];
    const double distance = rise / pace, t_max = rays.t_max[lane];
    const bool meets = all_hold(has_lane(active, lane), rise * pace > 0, distance < t_max);
    rays.t_max[lane] = select(meets, distance, t_max);
    return meets;
  });
}

// In every lane. Whatever is nearer takes its place later.
FROND_WIDE void put_plane_hits(MaterialId material, const Rays& rays, Hits& hits) {
  for_all_lanes([&](size_t lane) {
    hits.normal.set(lane, {0, std::copysign(1.0, -rays.direction[1][lane]), 0});
    hits.margin[lane] = 1e-30;
    hits.leaf[lane] = 0;
    hits.tint.set(lane, Color(1));
    hits.object[lane] = kGround;
  });
  hits.material_id.fill(material);
  hits.from_inside = hits.on_cut = 0;
}

LaneMask meet_terrain(const HeightField& terrain, Rays& rays, LaneMask lanes, Hits* hits) {
  const TerrainHits met = intersect(terrain, rays, lanes);
  LaneMask found = 0;
  for (const size_t lane : EachLane{lanes}) {
    const std::optional<TerrainHit>& hit = met[lane];
    if (!hit) continue;
    found |= lane_bit(lane);
    rays.t_max[lane] = hit->distance;
    if (hits) hits->set(lane, {hit->normal, hit->margin, 0, kGround, kLand, Side::kOutside, Color(1)});
  }
  return found;
}

// The greatest height of the land or the water.
double top_of(const GroundGeometry& ground) {
  return std::max(ground.plane ? ground.plane->height : -kInfinity,
                  ground.terrain ? ground.terrain->top() : -kInfinity);
}

double surface_under(const GroundGeometry& ground, const Vec3& point) {
  return std::max(ground.plane ? ground.plane->height : -kInfinity,
                  ground.terrain ? ground.terrain->height_at({point.x, point.z}) : -kInfinity);
}

}  // namespace

GroundGeometry ground_of(const CompiledScene& compiled) {
  const std::optional<Ground>& ground = compiled.scene.ground;
  if (!ground) return {};
  std::vector<Corridor> paths;
  paths.reserve(ground->paths.size());
  for (const GroundPath& path : ground->paths) paths.emplace_back(path.route);
  if (!compiled.site.terrain)
    return {GroundPlane{*ground->height, ground->water ? kWater : kLand}, nullptr, std::move(paths)};
  const std::optional<double> level = water_level(*ground);
  return {level ? std::optional(GroundPlane{*level, kWater}) : std::nullopt, compiled.site.terrain,
          std::move(paths)};
}

LaneMask intersect(const GroundGeometry& ground, Rays& rays, Hits* hits) {
  LaneMask found = ground.plane ? meet_plane(ground.plane->height, rays) : 0;
  if (hits) put_plane_hits(ground.plane ? ground.plane->material_id : kLand, rays, *hits);
  if (ground.terrain) found |= meet_terrain(*ground.terrain, rays, rays.active & ~(hits ? 0 : found), hits);
  for (const size_t lane : EachLane{hits && !ground.paths.empty() ? found : 0}) {
    if (hits->material_id[lane] != kLand) continue;
    const Vec3 at = rays[lane].at(rays.t_max[lane]);
    if (const std::optional<size_t> path = path_at(ground.paths, {at.x, at.z}))
      hits->material_id[lane] = static_cast<MaterialId>(kWater + 1 + *path);
  }
  return found;
}

std::optional<Intersection> intersect(const GroundGeometry& ground, const Ray& ray, double t_max) {
  // Most rays that ask are in glass, and stay well clear of it.
  const double top = top_of(ground);
  if (ray.origin.y > top && ray.origin.y + ray.direction.y * t_max > top) return std::nullopt;
  Rays rays;
  rays.add(0, ray, t_max);
  Hits hits;
  if (intersect(ground, rays, &hits) == 0) return std::nullopt;
  Intersection found{rays.t_max[0], hits[0]};
  finish_hit(found.hit, ray.origin, found.distance);
  return found;
}

Vec3f shading_normal(const GroundGeometry& ground, const Hit& hit, const Vec3& position,
                     const Vec3f& outgoing) {
  if (!ground.terrain || hit.material_id == kWater) return Vec3f(hit.normal);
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
  const double top = std::max(eye.y, top_of(ground));
  const Ray above{ray.at((top - ray.origin.y) / ray.direction.y), ray.direction};
  const std::optional<Intersection> entry = intersect(ground, above, kInfinity);
  return entry ? Ray{above.at(entry->distance * (1 - 1e-6)), ray.direction} : ray;
}

}  // namespace frond
