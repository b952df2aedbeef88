// Light that shadow rays find.
#include "renderer/integrator/caustics/panes.h"
#include "renderer/integrator/gather.h"
#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"

namespace frond {

namespace {

FROND_WIDE void find_receivers(const Paths& paths, Receivers& receivers) {
  for_all_lanes([&](size_t lane) {
    receivers.position.set(lane, paths.origin_on_side(lane, false));
    receivers.normal.set(lane, paths.receiving_normal(lane));
  });
}

// A direction to a light for each of a packet's vertices.
struct Aimed {
  LightSamples samples;
  LaneMask lanes = 0;   // that have one
  LaneMask lamps = 0;   // of those, the ones to suns and point lights
  LaneMask probes = 0;  // and to area lights, whose radiance is not yet known
};

FROND_WIDE void scale_samples(LightSamples& samples, const Lanes<float>& chances, float rays, float share) {
  for_all_lanes([&](size_t lane) {
    samples.weight.set(
        lane, samples.weight.get(lane) * select(chances[lane] > 0, 1 / (rays * chances[lane]), 0.0f));
    samples.pdf[lane] *= share;
  });
}

void aim_at_glow(const AreaLight& light, const Receiver& receiver, const Vec2f& point, float choice,
                 size_t lane, Aimed& aimed, Probes& probes) {
  const GlowSample found = sample_li(light, receiver, point, choice);
  aimed.samples.set(lane, {found.direction, kInfinity, Color(found.pdf > 0 ? 1 / found.pdf : 0), found.pdf});
  aimed.probes |= lane_bit(lane);
  probes.leaves[lane] = found.leaves;
}

void aim_at_one_light(const Light& light, const Paths& paths, const Receivers& receivers, int depth,
                      size_t number, Aimed& aimed, Probes& probes) {
  const UnitPoints points =
      needs_point(light) ? draw_points(paths.ids, {Use::kLight, depth, number}) : UnitPoints{};
  if (const auto* sun = std::get_if<DistantLight>(&light)) {
    sample_li(*sun, points, aimed.samples);
    aimed.lamps = aimed.lanes;
  } else if (const auto* lamp = std::get_if<SphereLight>(&light)) {
    sample_li(*lamp, receivers.position, points, aimed.samples);
    aimed.lamps = aimed.lanes;
  } else if (const auto* image = std::get_if<ImageLight>(&light)) {
    aimed.samples = {};
    for (const size_t lane : EachLane{aimed.lanes}) aimed.samples.set(lane, sample_li(*image, points[lane]));
  } else {
    aimed.samples = {};
    const UnitPoints choices = draw_points(paths.ids, {Use::kLightChoice, depth, number});
    for (const size_t lane : EachLane{aimed.lanes})
      aim_at_glow(std::get<AreaLight>(light), receivers[lane], points[lane], choices.v[lane], lane, aimed,
                  probes);
  }
}

void aim_at_picked_lights(const LightSampler& lights, const Paths& paths, const Receivers& receivers,
                          const RootWeights& weights, int depth, size_t number, Aimed& aimed,
                          Probes& probes) {
  const UnitPoints points =
      lights.can_be_hit() ? draw_points(paths.ids, {Use::kLight, depth, number}) : UnitPoints{};
  UnitPoints choices = draw_points(paths.ids, {Use::kLightChoice, depth, number});
  // Each ray has a stratum of its own.
  const auto rays = static_cast<float>(light_budget(depth));
  const auto stratum = static_cast<float>(number - lights.at_infinity().size());
  for (float& choice : choices.u) choice = (stratum + choice) / rays;
  const LightChoices picks = pick_lights(lights.tree(), receivers, weights, aimed.lanes, choices.u);
  const auto light_of = [&](size_t lane) -> const Light& {
    return lights.at_tip(static_cast<size_t>(picks.tip[lane]));
  };
  aimed.lanes &= ~lanes_not_positive(picks.chance);
  SphereLights lamps;
  for (const size_t lane : EachLane{aimed.lanes}) {
    const auto* lamp = std::get_if<SphereLight>(&light_of(lane));
    if (!lamp) continue;
    lamps.set(lane, *lamp);
    aimed.lamps |= lane_bit(lane);
  }
  sample_li(lamps, lights.has_spheres(), receivers.position, points, aimed.samples);
  for (const size_t lane : EachLane{aimed.lanes & ~aimed.lamps})
    aim_at_glow(std::get<AreaLight>(light_of(lane)), receivers[lane], points[lane], choices.v[lane], lane,
                aimed, probes);
  scale_samples(aimed.samples, picks.chance, rays, lights.mean_share(light_budget(depth)));
}

// Copies the directions as floats. Returns the lanes whose light has no size.
FROND_WIDE LaneMask round_directions(const LightSamples& samples, Lanes3<float>& incoming) {
  return lanes_where([&](size_t lane) {
    incoming.set(lane, Vec3f(samples.direction.get(lane)));
    return samples.pdf[lane] == kDeltaPdf;
  });
}

// Returns the lanes whose ray would bring any light.
FROND_WIDE LaneMask spawn_shadow_rays(Paths& paths, LaneMask lanes, const LightSamples& samples,
                                      const BsdfEvals& scattered, MisMode mode, Rays& rays,
                                      ShadowGains& shadows) {
  for_all_lanes([&](size_t lane) {
    const Vec3 direction = samples.direction.get(lane);
    const float rise = Vec3f(direction).dot(paths.face.get(lane));
    rays.origin.set(lane, paths.origin_on_side(lane, rise < 0));
    rays.direction.set(lane, direction);
    // The light's distance is from the near side.
    rays.t_max[lane] = samples.distance[lane] + 2 * paths.margin[lane] * min_of(rise, 0.0f);
  });
  return lanes_where([&](size_t lane) {
    const Color gain = scattered.value.get(lane) * samples.weight.get(lane);
    shadows.gain.set(lane, gain);
    shadows.share[lane] = mis_weight(mode, samples.pdf[lane], scattered.pdf[lane]);
    const bool brings = all_hold(has_lane(lanes, lane), gain.x + gain.y + gain.z > 0);
    paths.work[lane] += select(brings, select(paths.has(lane, kOnObject), 2.0f, 0.5f), 0.0f);
    return brings;
  });
}

// The glass that a shadow ray starts in.
const MaterialSlot* glass_towards(const Paths& paths, size_t lane, const Rays& rays) {
  return paths.is_beyond(lane, Vec3f(rays.direction.get(lane))) ? paths.glass_beyond[lane]
                                                                : paths.glass[lane];
}

// Without traced caustics, some shadow rays to suns and lamps go straight through glass: this marks them.
// Returns the lanes to leave out, since such a ray from an earlier vertex has counted their light.
LaneMask settle_glass(const World& world, const Paths& paths, const Aimed& aimed, LaneMask point_like,
                      const Rays& rays, ShadowGains& shadows) {
  if (world.caustics == Caustics::kTraced) return 0;
  const LaneMask on_glass = paths.with(kOnGlass);
  shadows.straight =
      world.caustics == Caustics::kOff ? aimed.lamps & ~paths.with(kSpecular) : point_like & ~on_glass;
  LaneMask counted = 0;
  for (const size_t lane : EachLane{point_like & on_glass & paths.with(kMetOpaque)})
    counted |= LaneMask{paths.is_beyond(lane, Vec3f(rays.direction.get(lane)))} << lane;
  return counted;
}

// Aims the shadow ray with that number from each vertex of one packet.
void aim_rays(const World& world, Batch& batch, size_t packet, int depth, size_t number) {
  Paths& paths = batch.packets[packet];
  Rays &rays = batch.shadow_rays[packet], &probes = batch.probe_rays[packet];
  ShadowGains& shadows = batch.shadow_gains[packet];
  rays.active = probes.active = shadows.straight = shadows.by_panes = shadows.in_glass = 0;

  // A delta lobe shows a light that has a size only by the path's own ray.
  const Light* const light = world.lights.fixed_light(number, light_budget(depth));
  Aimed aimed;
  aimed.lanes = paths.alive & ~(light && needs_point(*light) ? paths.with(kSmooth) : 0);
  if (light && depth > 0 && world.widens_highlights && is_sun_or_lamp(*light))
    aimed.lanes &= ~paths.with(kSpecular);
  if (aimed.lanes == 0) return;
  if (light) {
    aim_at_one_light(*light, paths, batch.receivers[packet], depth, number, aimed, batch.probes[packet]);
  } else {
    aim_at_picked_lights(world.lights, paths, batch.receivers[packet], batch.light_weights[packet], depth,
                         number, aimed, batch.probes[packet]);
  }
  Lanes3<float> incoming;
  const LaneMask point_like = aimed.lanes & round_directions(aimed.samples, incoming);
  LaneMask glints = point_like;
  if (world.has_casters && world.caustics != Caustics::kFromCameraOnly) {
    // What glass and mirrors send to a diffuse surface is a caustic, and what they show is a highlight.
    const LaneMask settled = depth > 0 && world.widens_highlights ? paths.alive : paths.with(kDiffused);
    aimed.lanes &= ~(aimed.lamps & settled & paths.with(kSpecular));
    glints &= ~(settled & paths.with(kOnMirror));
  }
  const BsdfEvals scattered = evaluate(world, paths, incoming, aimed.lanes, glints);
  rays.active =
      spawn_shadow_rays(paths, aimed.lanes, aimed.samples, scattered, world.mis_mode, rays, shadows);
  if (world.has_glass) {
    rays.active &= ~settle_glass(world, paths, aimed, point_like, rays, shadows);
    for (const size_t lane : EachLane{rays.active})
      shadows.in_glass |= LaneMask{glass_towards(paths, lane, rays) != nullptr} << lane;
    rays.active &= ~shadows.in_glass;
    if (!world.panes.isEmpty() && light && std::holds_alternative<DistantLight>(*light))
      shadows.by_panes = rays.active & ~paths.with(kSpecular);
  }
  batch.probes[packet].lanes = aimed.probes;
  if ((aimed.probes & rays.active) == 0) return;
  probes = rays;
  probes.active &= aimed.probes;
  rays.active &= ~aimed.probes;
}

FROND_WIDE void take_shares(const ShadowGains& shadows, Lanes3<float>& light) {
  for_all_lanes([&](size_t lane) { light.set(lane, shadows.gain.get(lane) * shadows.share[lane]); });
}

// What gets through, once the rays have been traced.
void add_unshadowed(const World& world, Batch& batch, size_t packet, int depth) {
  Paths& paths = batch.packets[packet];
  const Rays &rays = batch.shadow_rays[packet], &probe_rays = batch.probe_rays[packet];
  const ShadowGains& shadows = batch.shadow_gains[packet];
  const Probes& probes = batch.probes[packet];
  if ((rays.active | probe_rays.active | shadows.in_glass) == 0) return;
  Lanes3<float> light;
  take_shares(shadows, light);
  LaneMask lit = rays.active & ~rays.found;
  const auto pass = [&](size_t lane, const Color& share) {
    light.set(lane, light.get(lane) * share);
    lit |= lane_bit(lane);
  };
  const auto pass_mist = [&](const Rays& traced, size_t lane) {
    if (world.mist) pass(lane, Color(transmittance(*world.mist, traced[lane], traced.t_max[lane])));
  };
  for (const size_t lane : EachLane{world.mist ? lit : 0}) pass_mist(rays, lane);

  for (const size_t lane : EachLane{probe_rays.active != 0 ? probe_rays.found : 0}) {
    const Hit hit = batch.hits[packet][lane];
    if (!probes.leaves[lane].holds(hit)) continue;
    pass(lane, world.material_of(hit).emission);
    pass_mist(probe_rays, lane);
  }

  for (const size_t lane : EachLane{shadows.in_glass | (shadows.straight & rays.active & rays.found)}) {
    const MaterialSlot* glass = glass_towards(paths, lane, rays);
    if (has_lane(probes.lanes, lane)) {
      const std::optional<GlassSegment> way = cross_glass(world, *glass, rays[lane], kInfinity);
      if (way && way->end && way->end->hit.side == Side::kOutside && probes.leaves[lane].holds(way->end->hit))
        pass(lane, world.material_of(way->end->hit).emission * way->transmittance *
                       radiance_scale(glass, paths.wavelength[lane]));
      continue;
    }
    const StraightWay way =
        straight_way(world, glass, rays[lane], rays.t_max[lane], has_lane(shadows.straight, lane));
    // No path goes straight through glass, so none shares in this light.
    if (way.crossed) light.set(lane, shadows.gain.get(lane));
    pass(lane, way.transmittance * radiance_scale(glass, paths.wavelength[lane]));
  }
  for (const size_t lane : EachLane{shadows.by_panes & rays.found}) {
    light.set(lane, shadows.gain.get(lane));
    pass(lane, transmittance_through_panes(world, rays[lane]));
    paths.work[lane] += 4;
  }
  add_light(batch, paths, lit, light, depth + 1);
}

}  // namespace

void sample_lights(const World& world, Batch& batch, int depth) {
  for (size_t i = 0; i < batch.size && !world.lights.nearby().empty(); ++i) {
    find_receivers(batch.packets[i], batch.receivers[i]);
    if (world.lights.picks(light_budget(depth)))
      weigh_root(world.lights.tree(), batch.receivers[i], batch.light_weights[i]);
  }
  for (size_t number = 0; number < world.lights.ray_count(light_budget(depth)); ++number) {
    const Light* const light = world.lights.fixed_light(number, light_budget(depth));
    for (size_t i = 0; i < batch.size; ++i) aim_rays(world, batch, i, depth, number);
    // The first vertices of a packet lie close together, and so do their rays to one small light.
    const bool is_small = light && is_sun_or_lamp(*light);
    occlude(world.aggregate, {batch.shadow_rays.data(), batch.size},
            depth == 0 && is_small ? Coherence::kCoherent : Coherence::kIncoherent);
    if (world.lights.has_areas() && !is_small)
      intersect(world.aggregate, {batch.probe_rays.data(), batch.size}, Coherence::kIncoherent, batch.hits);
    for (size_t i = 0; i < batch.size; ++i) add_unshadowed(world, batch, i, depth);
  }
}

}  // namespace frond
