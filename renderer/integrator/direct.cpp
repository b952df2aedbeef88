// Light that comes straight from its source, found in two ways: by a shadow ray, and by the path's own.
#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"

namespace frond {
namespace {

// The shadow rays that a vertex may send to nearby lights. The first vertex is the one that shows.
size_t light_budget(int depth) { return depth == 0 ? 4 : 1; }

// The share of a light that sampling it finds; the path's own ray finds the rest.
float mis_weight(MisMode mis_mode, float light_pdf, float path_pdf) {
  if (light_pdf == kDeltaPdf) return 1;
  if (path_pdf == kDeltaPdf || light_pdf == 0) return 0;
  if (mis_mode != MisMode::kBoth) return mis_mode == MisMode::kLightsOnly ? 1 : 0;
  return power_heuristic(light_pdf, path_pdf);
}

Receiver receiver_at(const Vertex& vertex) {
  const bool one_sided = vertex.event == Event::kSurface && vertex.bsdf.params->translucency == 0 &&
                         vertex.bsdf.params->kind != BsdfKind::kDielectric;
  return {vertex.position + vertex.clearance, one_sided ? Vec3(vertex.bsdf.normal) : Vec3(0)};
}

// It shows a light that has a size only by the path's own ray.
bool is_smooth_glass(const Vertex& vertex) {
  return vertex.event == Event::kSurface && vertex.bsdf.params->kind == BsdfKind::kDielectric &&
         vertex.bsdf.params->alpha == 0;
}

// Adds light that arrives along the path's ray, in that glass, after that many scatterings.
void add_light(Batch& batch, const Path& path, const MaterialSlot* glass, const Color& light,
               int scatterings) {
  Color gain = path.beta * light;
  if (glass) gain *= radiance_scale(glass, path.wavelength);
  const std::optional<double>& clamp = batch.clamp;
  if (clamp && scatterings > 1 && max_component(gain) > *clamp)
    gain *= static_cast<float>(*clamp) / max_component(gain);
  batch.add_radiance(path, gain);
}

// What each of a packet's shadow rays brings, if it gets there.
struct ShadowGains {
  std::array<Color, kLanes> gain;
  LaneMask straight = 0;  // those that may go through glass
  LaneMask in_glass = 0;  // those that start in it, and are traced on their own
};

// `share` is how often the light gets such a ray.
void aim_shadow_ray(const World& world, const Path& path, const LightSample& light, float share, size_t lane,
                    Rays& rays, ShadowGains& shadows) {
  if (light.weight == Color(0)) return;
  const Vertex& vertex = path.vertex;
  const bool point_like = light.pdf == kDeltaPdf;
  const bool on_glass = world.has_glass && vertex.event == Event::kSurface && vertex.material->glass();
  // That light has reached the path already, by a shadow ray that went straight through this glass.
  if (point_like && on_glass && path.diffused && vertex.is_beyond(light.direction)) return;
  const BsdfEval scattered = evaluate(world, path, Vec3f(light.direction), point_like);
  const Color gain =
      scattered.value * light.weight * mis_weight(world.mis_mode, light.pdf * share, scattered.pdf);
  const Ray ray = vertex.spawn_ray(light.direction);
  const double moved = (ray.origin - vertex.position - vertex.clearance).dot(light.direction);
  rays.add(lane, ray, light.distance - moved);
  shadows.gain[lane] = gain;
  if (point_like && !on_glass) shadows.straight |= lane_bit(lane);
  rays.active ^= LaneMask{!(gain.dot(Color(1)) > 0)} << lane;
}

// The glass that a shadow ray starts in.
const MaterialSlot* glass_towards(const Path& path, const Vec3& direction) {
  return path.vertex.is_beyond(direction) ? path.vertex.glass_beyond : path.glass;
}

// Adds what gets through, once the rays have been traced.
void add_unshadowed(const World& world, Batch& batch, Packet packet, int depth, const Rays& rays,
                    const ShadowGains& shadows) {
  const LaneMask open = rays.active & ~rays.found;
  for (const size_t lane :
       EachLane{open | shadows.in_glass | (world.has_glass ? shadows.straight & rays.active : 0)}) {
    const MaterialSlot* glass =
        world.has_glass ? glass_towards(packet[lane], rays.direction.get(lane)) : nullptr;
    Color left(1);
    if ((open & lane_bit(lane)) == 0) {
      left = transmittance_through_glass(world, glass, rays[lane], rays.t_max[lane],
                                         (shadows.straight & lane_bit(lane)) != 0);
    } else if (world.mist) {
      left *= transmittance(*world.mist, span_in(*world.mist, rays[lane], rays.t_max[lane]));
    }
    if (left != Color(0)) add_light(batch, packet[lane], glass, shadows.gain[lane] * left, depth + 1);
  }
}

// Aims the shadow ray with that number from each vertex.
void aim_shadow_rays(const World& world, Batch& batch, Packet packet, int depth, size_t number, Rays& rays,
                     ShadowGains& shadows) {
  const LightSampler& lights = world.lights;
  const size_t budget = light_budget(depth);
  const Light* const fixed = lights.fixed_light(number, budget);
  const float share = fixed ? 1 : lights.mean_share(budget);
  UnitPoints points{};
  UnitPoints choices{};
  if (fixed ? needs_point(*fixed) : lights.can_be_hit())
    points = draw_points(packet, {Use::kLight, depth, number});
  if (!fixed || needs_choice(*fixed)) choices = draw_points(packet, {Use::kLightChoice, depth, number});

  Lanes3<double> places{};
  for (size_t lane = 0; fixed && lane < packet.size(); ++lane)
    places.set(lane, packet[lane].vertex.position + packet[lane].vertex.clearance);
  LightSamples samples;
  const bool has_samples = fixed && sample_li(*fixed, places, points, samples);
  for (size_t lane = 0; has_samples && lane < packet.size(); ++lane)
    aim_shadow_ray(world, packet[lane], samples[lane], share, lane, rays, shadows);

  for (size_t lane = 0; !has_samples && lane < packet.size(); ++lane) {
    const Path& path = packet[lane];
    const Receiver receiver = receiver_at(path.vertex);
    const auto [light, weight] =
        fixed ? LightSampler::Pick{fixed, 1} : lights.pick(number, budget, receiver, choices.u[lane]);
    if (!light || (is_smooth_glass(path.vertex) && std::holds_alternative<AreaLight>(*light))) continue;
    LightSample sample = sample_li(*light, world.aggregate, receiver, points[lane], choices.v[lane]);
    sample.weight *= weight;
    aim_shadow_ray(world, path, sample, share, lane, rays, shadows);
  }
  for (const size_t lane : EachLane{rays.active}) {
    const Path& path = packet[lane];
    batch.camera_samples[path.slot].work += 0.5f + 1.5f * static_cast<float>(int{path.vertex.on_object});
    if (world.has_glass && glass_towards(path, rays.direction.get(lane))) shadows.in_glass |= lane_bit(lane);
  }
  rays.active &= ~shadows.in_glass;
}

Color emitted_radiance(const World& world, const Path& path, int depth) {
  const Vertex& vertex = path.vertex;
  if (depth == 0 || vertex.event == Event::kHalo) return vertex.emission;

  Color sum(0);
  const auto add = [&](const LightEval& light, float share) {
    if (light.radiance != Color(0))
      sum += light.radiance * (1 - mis_weight(world.mis_mode, light.pdf * share, path.pdf));
  };
  if (vertex.event == Event::kEscape) {
    sum = unsampled_radiance(world.environment, Vec3f(path.ray.direction));
    for (const Light& light : world.lights.at_infinity())
      add(emitted_radiance(light, path.ray, kInfinity), 1);
  }
  if (vertex.emission == Color(0) && !world.lights.can_be_hit()) return sum;
  const float share = world.lights.mean_share(light_budget(depth - 1));
  if (vertex.emission != Color(0)) {
    const AreaLight* light =
        vertex.on_object && !vertex.on_cut ? &*world.objects[vertex.material->object].light : nullptr;
    add({vertex.emission, light ? pdf_li(*light, path.ray.origin, vertex.emission) : 0}, share);
  }
  world.lights.for_each_sphere_along(
      path.ray, [&](const Light& light) { add(emitted_radiance(light, path.ray, vertex.distance), share); });
  return sum;
}

}  // namespace

void add_emitted_light(const World& world, Batch& batch, int depth) {
  const bool anywhere = depth == 0 || world.has_light_nearby();
  const auto may_find = [&](const Path& path) { return anywhere || path.vertex.event == Event::kEscape; };
  for (const std::uint32_t i : batch.paths_that(may_find)) {
    const Path& path = batch.paths[i];
    add_light(batch, path, path.glass, emitted_radiance(world, path, depth), depth);
  }
}

void sample_lights(const World& world, Batch& batch, int depth) {
  // Light by light, so that each camera ray adds up its light in one order whatever else is in the batch.
  for (size_t number = 0; number < world.lights.ray_count(light_budget(depth)); ++number) {
    // The first vertices of a packet lie close together, and so do their rays to one small light.
    const Light* const light = world.lights.fixed_light(number, light_budget(depth));
    const bool is_small = light && (std::holds_alternative<SphereLight>(*light) ||
                                    std::holds_alternative<DistantLight>(*light));
    const Coherence coherence = depth == 0 && is_small ? Coherence::kCoherent : Coherence::kIncoherent;
    for_each_stream(batch, [&](PacketStream stream) {
      std::array<Rays, PacketStream::kMostPackets> rays;
      std::array<ShadowGains, PacketStream::kMostPackets> gains;
      for (size_t i = 0; i < stream.size(); ++i)
        aim_shadow_rays(world, batch, stream[i], depth, number, rays[i], gains[i]);
      occlude(world.aggregate, {rays.data(), stream.size()}, coherence);
      for (size_t i = 0; i < stream.size(); ++i)
        add_unshadowed(world, batch, stream[i], depth, rays[i], gains[i]);
    });
  }
}

}  // namespace frond
