#include "renderer/integrator/classic.h"

#include "renderer/integrator/primary.h"
#include "renderer/integrator/stages.h"

namespace frond {
namespace {

// Blinn's highlight, as wide as the roughness makes it.
Color highlight(const Bsdf& bsdf, const Vec3f& incoming) {
  const BsdfParams& params = *bsdf.params;
  const float cosine = std::clamp((incoming + bsdf.outgoing).normalized().dot(bsdf.normal), 0.0f, 1.0f);
  const float alpha = std::max(params.alpha, kGlintAlpha);
  const Color tint =
      bsdf.color * params.metal + Color(std::min(params.coat / 0.08f, 1.0f) * (1 - params.metal));
  return tint * std::pow(cosine, 2 / (alpha * alpha));
}

Color saturated(const Color& c) { return {std::min(c.x, 1.0f), std::min(c.y, 1.0f), std::min(c.z, 1.0f)}; }

struct Illumination {
  Color diffuse;
  Color shine{0};
};

void add_lamp(const World& world, Packet packet, size_t number, std::span<Illumination> sums) {
  const Light& light = world.lights.all()[number];
  const UnitPoints points = needs_point(light) ? draw_points(packet, {Use::kLight, 0, number}) : UnitPoints{};
  Rays shadows;
  std::array<Color, kLanes> arriving;
  for (size_t lane = 0; lane < packet.size(); ++lane) {
    const Vertex& vertex = packet[lane].vertex;
    const std::optional<Cone> cone =
        vertex.event == Event::kSurface ? cone_of(light, vertex.position) : std::nullopt;
    if (!cone) continue;
    const Vec3 direction = sample_cone(*cone, points[lane]);
    const bool facing = vertex.bsdf.normal.dot(Vec3f(direction)) > 0;
    arriving[lane] = cone->power * (facing ? 1 : vertex.bsdf.params->translucency);
    if (max_component(arriving[lane]) > 0)
      shadows.add(lane, vertex.spawn_ray(direction), distance_to_surface(*cone, direction));
  }
  for (const size_t lane : EachLane{unoccluded(world.aggregate, shadows, Coherence::kCoherent)}) {
    const Bsdf& bsdf = packet[lane].vertex.bsdf;
    sums[lane].diffuse += arriving[lane];
    if (bsdf.params->is_glossy())
      sums[lane].shine += arriving[lane] * highlight(bsdf, Vec3f(shadows.direction.get(lane)));
  }
}

}  // namespace

void shade_classic(const World& world, Batch& batch) {
  intersect_paths(world, batch, batch.coherence, false);
  record_primary_hits(world, batch);
  apply_fog(world, batch);
  for_each_packet(batch, [&](Packet packet) {
    std::array<Illumination, kLanes> sums;
    sums.fill({world.environment.mean});
    for (size_t number = 0; number < world.lights.all().size(); ++number)
      add_lamp(world, packet, number, sums);
    for (size_t lane = 0; lane < packet.size(); ++lane) {
      const Vertex& vertex = packet[lane].vertex;
      batch.add_radiance(packet[lane], vertex.emission);
      if (vertex.event != Event::kSurface) continue;
      batch.add_radiance(packet[lane],
                         vertex.bsdf.color * saturated(sums[lane].diffuse) + saturated(sums[lane].shine));
    }
  });
  record_direct_light(batch);
}

}  // namespace frond
