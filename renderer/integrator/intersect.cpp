#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"

namespace frond {
namespace {

void end_at_surface(const World& world, Batch& batch, Path& path, double distance, const Hit& hit) {
  const MaterialSlot& material = world.material_of(hit);
  Vertex& vertex = path.vertex;
  vertex.end(Event::kSurface, distance, hit.side == Side::kOutside ? material.emission : Color(0));
  vertex.on_object = hit.object != kGround;
  batch.camera_samples[path.slot].work += 3 * static_cast<float>(int{vertex.on_object});
  vertex.on_cut = hit.on_cut;
  vertex.position = path.ray.at(distance);
  vertex.clearance = hit.normal * hit.margin;
  vertex.material = &material;
  const Vec3f outgoing(-path.ray.direction);
  const GroundGeometry& ground = world.aggregate.ground;
  const Vec3f normal = ground.terrain && !vertex.on_object
                           ? shading_normal(ground, hit, vertex.position, outgoing)
                           : Vec3f(hit.normal);
  vertex.bsdf = bsdf_at(material, {vertex.position, normal, outgoing, hit.tint, hit.leaf});
  vertex.glass_beyond = path.glass;
  if (!material.glass()) return;
  vertex.glass_beyond = glass_beyond(world, path.glass, hit, vertex.position);
  vertex.bsdf.eta = index_of(vertex.glass_beyond, path.wavelength) / index_of(path.glass, path.wavelength);
}

// False if the path is not in its glass after all.
bool intersect_in_glass(const World& world, Batch& batch, Path& path) {
  const std::optional<GlassSegment> segment = cross_glass(world, *path.glass, path.ray, kInfinity);
  if (!segment || !segment->end) {
    path.glass = nullptr;
    return false;
  }
  path.beta *= segment->transmittance;
  end_at_surface(world, batch, path, segment->end->distance, segment->end->hit);
  return true;
}

}  // namespace

void intersect_paths(const World& world, Batch& batch, Coherence coherence, bool only_light) {
  // If all light is at infinity, any hit settles a ray that looks for nothing else.
  const bool any_hit = only_light && !world.has_light_nearby();
  for_each_stream(batch, [&](PacketStream stream) {
    std::array<Rays, PacketStream::kMostPackets> rays;
    std::array<Hits, PacketStream::kMostPackets> hits;
    for (size_t i = 0; i < stream.paths.size(); ++i) {
      Path& path = stream.paths[i];
      path.vertex.end(Event::kEscape, kInfinity);
      batch.camera_samples[path.slot].work += 1;
      if (!path.glass || !intersect_in_glass(world, batch, path)) rays[i / kLanes].add(i % kLanes, path.ray);
    }
    const std::span<Rays> packets(rays.data(), stream.size());
    any_hit ? occlude(world.aggregate, packets, coherence)
            : intersect(world.aggregate, packets, coherence, hits);
    for (size_t i = 0; i < packets.size(); ++i) {
      for (const size_t lane : EachLane{rays[i].found}) {
        Path& path = stream.paths[i * kLanes + lane];
        any_hit ? path.vertex.end(Event::kEnd, 0)
                : end_at_surface(world, batch, path, rays[i].t_max[lane], hits[i][lane]);
      }
    }
  });
}

}  // namespace frond
