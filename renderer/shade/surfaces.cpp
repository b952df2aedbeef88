#include "renderer/shade/surfaces.h"

namespace frond {
namespace {

std::vector<Coat> coats_of(const Object& object, std::vector<Finish>& finishes) {
  std::vector<Coat> coats;
  for (const Material& material : object.condensation_materials) {
    coats.push_back({material.color, finishes.size()});
    finishes.push_back(finish_of(material));
  }
  for (const Color& color : object.palette) coats.push_back({color, finishes.size()});
  finishes.push_back(finish_of(object.material));
  return coats;
}

void set_on_object(const Scenery& scenery, const Hit& hit, Surface& surface) {
  const Coat& coat = scenery.coats[hit.object][hit.material_id];
  // A tint may brighten a colour, but not past white.
  const Color tinted = coat.color * hit.tint;
  const float most = std::max(1.0f, max_component(coat.color));
  surface.clearance = hit.normal * hit.margin;
  surface.bsdf.finish = &scenery.finishes[coat.finish];
  surface.bsdf.color = {std::min(tinted.x, most), std::min(tinted.y, most), std::min(tinted.z, most)};
  surface.bsdf.normal = Vec3f(hit.normal);
}

void set_on_floor(const Floor& floor, Surface& surface) {
  Bsdf& bsdf = surface.bsdf;
  const float side = bsdf.outgoing.y > 0 ? 1 : -1;
  surface.position.y = floor.height;
  surface.clearance = {0, side * (1e-15 * std::abs(floor.height) + 1e-30), 0};
  bsdf.finish = &floor.finish;
  bsdf.color = floor.ground.pattern == Pattern::kPlain ? floor.ground.material.color
                                                       : pattern_at(floor, surface.position);
  bsdf.normal = {0, side, 0};
  if (!floor.ground.water) return;
  // At a grazing angle, ripples are flattened just enough to keep their reflections above the water.
  const Vec3f rippled = ripple_normal(floor, surface.position) * side;
  const float tilt = std::hypot(rippled.x, rippled.z);
  const float kept = std::abs(bsdf.outgoing.y) / (std::abs(bsdf.outgoing.y) + 2 * tilt + 1e-12f);
  bsdf.normal = unit(bsdf.normal + (rippled - bsdf.normal) * kept);
}

}  // namespace

Scenery scenery_of(const Stage& stage, const Scenery* previous) {
  Scenery scenery{build_aggregate(stage.models, previous ? &previous->aggregate : nullptr)};
  for (const Object& object : stage.scene.objects)
    scenery.coats.push_back(coats_of(object, scenery.finishes));
  double size = 1e-30;
  for (const auto& model : stage.models)
    size = std::max(size, max_component(box_around(model->plan->hull).size()));
  if (stage.scene.ground) scenery.floor = floor_of(*stage.scene.ground, size);
  return scenery;
}

Met find_surfaces(const Scenery& scenery, Rays& rays, Coherence coherence, Surfaces& surfaces) {
  Met met;
  for (const size_t lane : EachLane{scenery.floor ? rays.active : 0}) {
    const double distance = distance_to(*scenery.floor, rays.origin.get(lane), rays.direction.get(lane));
    met.any |= distance < rays.t_max[lane] ? lane_bit(lane) : 0;
    rays.t_max[lane] = std::min(rays.t_max[lane], distance);
  }
  Hits hits;
  met.objects = intersect(scenery.aggregate, rays, coherence, hits);
  met.any |= met.objects;
  for (const size_t lane : EachLane{met.any}) {
    Surface& surface = surfaces[lane];
    const Vec3 direction = rays.direction.get(lane);
    surface.position = rays.origin.get(lane) + direction * rays.t_max[lane];
    surface.bsdf.outgoing = Vec3f(-direction);
    if (met.objects & lane_bit(lane)) {
      set_on_object(scenery, hits[lane], surface);
    } else {
      set_on_floor(*scenery.floor, surface);
    }
  }
  return met;
}

LaneMask unblocked(const Scenery& scenery, Rays& rays, Coherence coherence) {
  for (const size_t lane : EachLane{scenery.floor ? rays.active : 0}) {
    const double distance = distance_to(*scenery.floor, rays.origin.get(lane), rays.direction.get(lane));
    rays.active &= ~(distance < rays.t_max[lane] ? lane_bit(lane) : 0);
  }
  return rays.active & ~occluded(scenery.aggregate, rays, coherence);
}

}  // namespace frond
