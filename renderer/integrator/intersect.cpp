#include "renderer/integrator/caustics/highlights.h"
#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"

namespace frond {

namespace {

FROND_WIDE void begin_rays(const Paths& paths, Rays& rays) {
  for_all_lanes([&](size_t lane) { rays.t_max[lane] = kInfinity; });
  rays.active = paths.alive;
}

// Clears each path's vertex, and marks those that escaped. end_at_surfaces fills in the rest.
FROND_WIDE void end_rays(Paths& paths, const Rays& rays) {
  for_all_lanes([&, alive = paths.alive, found = rays.found](size_t lane) {
    paths.end_at(lane, select(has_lane(found, lane), 0u, std::uint32_t{kEscaped}));
    paths.work[lane] += select(has_lane(alive, lane), 1.0f, 0.0f);
  });
}

FROND_WIDE void place_vertices(Paths& paths, const Rays& rays, const Hits& hits) {
  for_all_lanes([&](size_t lane) {
    paths.position.set(lane, rays[lane].at(rays.t_max[lane]));
    paths.margin[lane] = hits.margin[lane];
    paths.face.set(lane, Vec3f(hits.normal.get(lane)));
    paths.bsdfs.normal.set(lane, Vec3f(hits.normal.get(lane)));
    paths.bsdfs.outgoing.set(lane, -Vec3f(rays.direction.get(lane)));
  });
}

// A tint may brighten a colour, but not past white.
FROND_WIDE void tint_vertices(Paths& paths, const Hits& hits, LaneMask untinted) {
  for_all_lanes([&, alive = paths.alive](size_t lane) {
    const Color color =
        paths.bsdfs.color.get(lane) * select(has_lane(untinted, lane), hits.tint.get(lane), Color(1));
    paths.bsdfs.color.set(lane, {min_of(color.x, 1.0f), min_of(color.y, 1.0f), min_of(color.z, 1.0f)});
    paths.work[lane] += select(all_hold(has_lane(alive, lane), paths.has(lane, kOnObject)), 3.0f, 0.0f);
  });
}

// The slow part of a vertex, for those with a texture, emission, glass or terrain.
void finish_vertex(const World& world, Paths& paths, size_t lane, const Hit& hit) {
  const MaterialSlot& material = world.material_of(hit);
  const Vec3 position = paths.position.get(lane);
  const Vec3f outgoing = paths.bsdfs.outgoing.get(lane);
  const Vec3f normal = hit.object == kGround ? shading_normal(world.aggregate.ground, hit, position, outgoing)
                                             : Vec3f(hit.normal);
  const Bsdf bsdf = bsdf_at(material, {position, normal, outgoing, hit.tint, hit.leaf});
  paths.bsdfs.color.set(lane, bsdf.color);
  paths.bsdfs.normal.set(lane, bsdf.normal);
  if (material.emits() && hit.side == Side::kOutside) {
    const bool is_dimmed = world.has_glass && paths.glass[lane];
    paths.emission.set(lane, material.emission * (is_dimmed ? paths.transmittance.get(lane) : Color(1)));
    paths.material[lane] = &material;
    paths.leaf[lane] = hit.leaf;
    if (hit.object != kGround && !hit.on_cut) paths.traits[lane] |= kGlows;
  }
  if (!material.glass()) return;
  const MaterialSlot* beyond = paths.glass_beyond[lane] =
      glass_beyond(world, paths.glass[lane], hit, position);
  paths.bsdfs.eta[lane] =
      index_of(beyond, paths.wavelength[lane]) / index_of(paths.glass[lane], paths.wavelength[lane]);
}

void end_at_surfaces(const World& world, Paths& paths, const Rays& rays, const Hits& hits) {
  place_vertices(paths, rays, hits);
  if (world.has_glass) paths.glass_beyond = paths.glass;
  LaneMask unfinished = 0;
  for (const size_t lane : EachLane{rays.found}) {
    const Finish& finish = world.finishes[hits.object[lane] + 1][hits.material_id[lane]];
    paths.traits[lane] |= finish.traits;
    paths.bsdfs.params[lane] = finish.params;
    paths.bsdfs.color.set(lane, finish.color);
    unfinished |= LaneMask{!finish.is_plain} << lane;
  }
  for (const size_t lane : EachLane{unfinished}) finish_vertex(world, paths, lane, hits[lane]);
  tint_vertices(paths, hits, ~unfinished);
  if (world.widens_highlights) widen_cones(world, paths, rays, hits);
}

LaneMask lanes_in_glass(const Paths& paths) {
  LaneMask inside = 0;
  for (const size_t lane : EachLane{paths.alive}) inside |= LaneMask{paths.glass[lane] != nullptr} << lane;
  return inside;
}

void intersect_in_glass(const World& world, Paths& paths, Rays& rays, Hits& hits, size_t lane) {
  std::optional<GlassSegment> segment = cross_glass(world, *paths.glass[lane], rays[lane], kInfinity);
  if (!segment || !segment->end) {
    // It is not in its glass after all.
    paths.glass[lane] = nullptr;
    segment = {intersect(world.aggregate, rays[lane], kInfinity)};
  }
  paths.transmittance.set(lane, segment->transmittance);
  paths.work[lane] += static_cast<float>(1 + segment->leaves);
  if (!segment->end) return;
  rays.found |= lane_bit(lane);
  rays.t_max[lane] = segment->end->distance;
  hits.set(lane, segment->end->hit);
}

}  // namespace

Finish finish_of(const MaterialSlot& slot, bool is_terrain) {
  const BsdfParams& params = slot.surface->params;
  const bool is_specular = slot.glass() || (params.is_mirror && params.metal == 1);
  const auto trait = [](bool holds, Trait bit) { return holds ? std::uint32_t{bit} : 0; };
  return {&params, slot.color,
          kOnSurface | trait(slot.object != kGround, kOnObject) |
              trait(params.kind == BsdfKind::kLayered, kLayered) | trait(slot.glass().has_value(), kOnGlass) |
              trait(params.is_mirror, kOnMirror) | trait(is_specular, kSpecular) |
              trait(is_specular && params.alpha == 0, kSmooth) | trait(params.translucency > 0, kTranslucent),
          !slot.surface->textured && !slot.emits() && !slot.glass() && !is_terrain};
}

void intersect_paths(const World& world, Batch& batch, Coherence coherence, bool only_light) {
  // If all light is at infinity, any hit settles a ray that looks for nothing else.
  const bool any_hit = only_light && !world.has_light_nearby();
  const std::span<Rays> rays(batch.rays.data(), batch.size);
  for (size_t i = 0; i < batch.size; ++i) {
    begin_rays(batch.packets[i], rays[i]);
    if (world.has_glass) rays[i].active &= ~lanes_in_glass(batch.packets[i]);
  }
  any_hit ? occlude(world.aggregate, rays, coherence)
          : intersect(world.aggregate, rays, coherence, batch.hits);
  for (size_t i = 0; i < batch.size; ++i) {
    Paths& paths = batch.packets[i];
    for (const size_t lane : EachLane{paths.alive & ~rays[i].active})
      intersect_in_glass(world, paths, rays[i], batch.hits[i], lane);
    end_rays(paths, rays[i]);
    if (!any_hit && rays[i].found != 0) end_at_surfaces(world, paths, rays[i], batch.hits[i]);
  }
}

void absorb(Batch& batch) {
  for (Paths& paths : batch.paths()) {
    for (const size_t lane : EachLane{lanes_in_glass(paths)})
      paths.beta.set(lane, paths.beta.get(lane) * paths.transmittance.get(lane));
  }
}

}  // namespace frond
