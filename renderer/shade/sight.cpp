#include "renderer/shade/sight.h"

namespace frond {
namespace {

enum SightUse : std::uint8_t { kLensUse, kDirectUse, kShaftUse };

// The share of each ray's fog that is hidden from a sun, by points picked for how much they add.
Lanes<float> shaded_fog(const World& world, const Rays& rays, const Sight& sight, const Sampler& sampler) {
  constexpr int kStretches = 3;  // a shadow ray costs little beside a path, and the shafts are noisier
  const std::vector<Lamp>& suns = world.surroundings.suns;
  const UnitPoints points = draw_points(sampler);
  Lanes<float> shaded{};
  for (int stretch = 0; stretch < kStretches; ++stretch) {
    Rays shadows;
    for (const size_t lane : EachLane{rays.active}) {
      const double fogged = (stretch + double{points.u[lane]}) / kStretches * (1.0 - sight.clearness[lane]);
      const double distance = world.stage.scene.fog->half_distance * fogged / (1 - fogged);
      const Lamp& sun = suns[static_cast<size_t>(points.v[lane] * static_cast<double>(suns.size()))];
      shadows.add(lane, rays.origin.get(lane) + rays.direction.get(lane) * distance, sun.position);
    }
    const LaneMask lit = unblocked(world.scenery, shadows, Coherence::kIncoherent);
    for (const size_t lane : EachLane{rays.active & ~lit}) shaded[lane] += 1.0f / kStretches;
  }
  return shaded;
}

}  // namespace

void look(const World& world, int x, int y, const Sampler& sampler, LaneMask lanes, Coherence coherence,
          Sight& sight) {
  const Scene& scene = world.stage.scene;
  Rays rays;
  add_camera_rays(world.lens, x, y, sampler.fork(kLensUse), lanes, rays);
  sight.met = find_surfaces(world.scenery, rays, coherence, sight.surfaces);
  const auto shade = scene.image.shading == Shading::kClassic ? shade_classic : sample_lights;
  sight.lit = shade(world, sight.surfaces, sight.met.any, sampler.fork(kDirectUse), Coherence::kCoherent,
                    sight.radiance);

  for (const size_t lane : EachLane{sight.met.any}) {
    sight.distance[lane] = static_cast<float>(rays.t_max[lane]);
    sight.clearness[lane] =
        scene.fog ? static_cast<float>(1 / (1 + rays.t_max[lane] / scene.fog->half_distance)) : 1;
    sight.radiance[lane] *= sight.clearness[lane];
  }
  for (const size_t lane : EachLane{lanes & ~sight.met.any}) {
    sight.clearness[lane] = 0;
    sight.radiance[lane] = discs_at(world.surroundings, rays.direction.get(lane));
  }
  const bool shafts = scene.fog && scene.fog->shafts > 0 && !world.surroundings.suns.empty();
  const Lanes<float> shaded =
      shafts ? shaded_fog(world, rays, sight, sampler.fork(kShaftUse)) : Lanes<float>{};
  for (const size_t lane : EachLane{scene.fog ? lanes : lanes & ~sight.met.any}) {
    const float lit = shafts ? 1 - static_cast<float>(scene.fog->shafts) * shaded[lane] : 1;
    const Color behind = background_at(world.surroundings, Vec3f(rays.direction.get(lane)));
    sight.radiance[lane] += behind * ((1 - sight.clearness[lane]) * lit);
  }
}

}  // namespace frond
