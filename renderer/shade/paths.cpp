#include "renderer/shade/paths.h"

namespace frond {
namespace {

enum PathUse : std::uint8_t { kDirectionUse, kRouletteUse, kLightsUse };

struct Paths {
  Colors throughput;
  Lanes<float> pdf;
  Colors& light;
  float clamp;
  float roulette_below;

  void add(size_t lane, const Color& arriving, bool indirect) {
    const Color gain = throughput[lane] * arriving;
    const float peak = max_component(gain);
    light[lane] += indirect && peak > clamp ? gain * (clamp / peak) : gain;
  }
};

void scatter_paths(const Surfaces& surfaces, LaneMask lanes, const Sampler& sampler, bool roulette,
                   Paths& paths, Rays& rays) {
  const UnitPoints points = draw_points(sampler.fork(kDirectionUse));
  UnitPoints dice;
  if (roulette) dice = draw_points(sampler.fork(kRouletteUse));
  for (const size_t lane : EachLane{lanes}) {
    const Bounce bounce = sample(surfaces[lane].bsdf, points[lane]);
    Color& throughput = paths.throughput[lane];
    throughput *= bounce.weight;
    const float chance = max_component(throughput) / paths.roulette_below;
    if (!(chance > 0)) continue;
    if (roulette && chance < 1) {
      if (dice.u[lane] >= chance) continue;
      throughput /= chance;
    }
    paths.pdf[lane] = bounce.pdf;
    rays.add(lane, surfaces[lane].start_towards(bounce.direction), Vec3(bounce.direction));
  }
}

bool has_round_lamp(const World& world) {
  return std::any_of(world.lamps.begin(), world.lamps.end(),
                     [](const Lamp& lamp) { return !lamp.distant && lamp.radius > 0; });
}

}  // namespace

void follow_paths(const World& world, Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                  float roulette_below, Colors& light) {
  const ImageSettings& image = world.stage.scene.image;
  Paths paths{.light = light,
              .clamp = static_cast<float>(image.clamp.value_or(kInfinity)),
              .roulette_below = roulette_below};
  for (const size_t lane : EachLane{lanes}) {
    paths.throughput[lane] = Color(1);
    light[lane] = Color(0);
  }
  for (int bounce = 0; lanes != 0; ++bounce) {
    const Sampler own = sampler.fork(static_cast<std::uint64_t>(bounce));
    Rays rays;
    scatter_paths(surfaces, lanes, own, bounce > 0, paths, rays);
    // The last ray only looks for light. Unless that can be nearer than infinity, any hit settles it.
    const bool last = bounce == image.bounces;
    LaneMask looking = rays.active;
    if (last && !has_round_lamp(world)) {
      looking = unblocked(world.scenery, rays, Coherence::kIncoherent);
    } else {
      lanes = find_surfaces(world.scenery, rays, Coherence::kIncoherent, surfaces).any;
    }
    for (const size_t lane : EachLane{looking}) {
      const Color found = light_along(world, rays.origin.get(lane), rays.direction.get(lane),
                                      rays.t_max[lane], paths.pdf[lane]);
      paths.add(lane, found, bounce > 0);
    }
    if (last || lanes == 0) return;
    Colors direct;
    sample_lights(world, surfaces, lanes, own.fork(kLightsUse), Coherence::kIncoherent, direct);
    for (const size_t lane : EachLane{lanes}) paths.add(lane, direct[lane], true);
  }
}

}  // namespace frond
