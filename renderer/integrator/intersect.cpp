#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"

namespace frond {
namespace {

void end_at_surface(const World& world, Path& path, double distance, const Hit& hit) {
  const MaterialSlot& material = world.material_of(hit);
  Vertex& vertex = path.vertex;
  vertex.end(Event::kSurface, distance, hit.side == Side::kOutside ? material.emission : Color(0));
  vertex.on_object = hit.object != kGround;
  vertex.on_cut = hit.on_cut;
  vertex.position = path.ray.at(distance);
  vertex.clearance = hit.normal * hit.margin;
  vertex.material = &material;
  const Vec3f outgoing(-path.ray.direction);
  const Vec3f normal = vertex.on_object
                           ? Vec3f(hit.normal)
                           : shading_normal(world.aggregate.ground, hit, vertex.position, outgoing);
  vertex.bsdf = bsdf_at(material, {vertex.position, normal, outgoing, hit.tint, hit.leaf});
  vertex.glass_beyond = path.glass;
  if (!material.glass()) return;
  vertex.glass_beyond = glass_beyond(world, path.glass, hit, vertex.position);
  vertex.bsdf.eta = index_of(vertex.glass_beyond, path.wavelength) / index_of(path.glass, path.wavelength);
}

// False if the path is not in glass.
bool intersect_in_glass(const World& world, Path& path) {
  const std::optional<GlassSegment> segment =
      path.glass ? cross_glass(world, *path.glass, path.ray, kInfinity) : std::nullopt;
  if (!segment || !segment->end) {
    path.glass = nullptr;
    return false;
  }
  path.beta *= segment->transmittance;
  end_at_surface(world, path, segment->end->distance, segment->end->hit);
  return true;
}

}  // namespace

void intersect_paths(const World& world, Batch& batch, Coherence coherence, bool only_light) {
  // If all light is at infinity, any hit settles a ray that looks for nothing else.
  const bool any_hit =
      only_light && !world.lights.can_be_hit() && !(world.scene().ground && world.ground.emits());
  for_each_packet(batch, [&](Packet packet) {
    Rays rays;
    for (size_t lane = 0; lane < packet.size(); ++lane) {
      if (!intersect_in_glass(world, packet[lane])) rays.add(lane, packet[lane].ray);
    }
    Hits hits;
    const LaneMask stopped = any_hit ? rays.active & ~unoccluded(world.aggregate, rays, coherence)
                                     : intersect(world.aggregate, rays, coherence, hits);
    for (const size_t lane : EachLane{rays.active & ~stopped})
      packet[lane].vertex.end(Event::kEscape, kInfinity);
    for (const size_t lane : EachLane{stopped}) {
      if (any_hit) {
        packet[lane].vertex.end(Event::kEnd, 0);
      } else {
        end_at_surface(world, packet[lane], rays.t_max[lane], hits[lane]);
      }
    }
    for (const Path& path : packet)
      batch.work += path.vertex.event == Event::kSurface && path.vertex.on_object ? 4 : 1;
  });
}

}  // namespace frond
