#include "renderer/shade/sight.h"

namespace frond {
namespace {

enum SightUse : std::uint8_t { kLensUse, kDirectUse, kShaftUse };

// The rays along which a point of the fog, picked by how much it adds, is hidden from a sun.
LaneMask shaded_fog(const World& world, const Rays& rays, const Sight& sight, const Sampler& sampler) {
  const std::vector<Lamp>& suns = world.surroundings.suns;
  const UnitPoints points = draw_points(sampler);
  Rays shadows;
  for (const size_t lane : EachLane{rays.active}) {
    const double fogged = points.u[lane] * (1.0 - sight.clearness[lane]);
    const double distance = world.stage.scene.fog->half_distance * fogged / (1 - fogged);
    const Lamp& sun = suns[static_cast<size_t>(points.v[lane] * static_cast<double>(suns.size()))];
    shadows.add(lane, rays.origin.get(lane) + rays.direction.get(lane) * distance, sun.position);
  }
  return rays.active & ~unblocked(world.scenery, shadows, Bundle::kScattered);
}

}  // namespace

void look(const World& world, int x, int y, const Sampler& sampler, LaneMask lanes, Bundle bundle,
          Sight& sight) {
  const Scene& scene = world.stage.scene;
  Rays rays;
  add_camera_rays(world.lens, x, y, sampler.fork(kLensUse), lanes, rays);
  sight.met = find_surfaces(world.scenery, rays, bundle, sight.surfaces);
  const auto shade = scene.image.shading == Shading::kClassic ? shade_classic : sample_lights;
  sight.lit = shade(world, sight.surfaces, sight.met.any, sampler.fork(kDirectUse), Bundle::kCoherent,
                    sight.radiance);

  for (const size_t lane : EachLane{sight.met.any}) {
    sight.distance[lane] = static_cast<float>(rays.limit[lane]);
    sight.clearness[lane] =
        scene.fog ? static_cast<float>(1 / (1 + rays.limit[lane] / scene.fog->half_distance)) : 1;
    sight.radiance[lane] *= sight.clearness[lane];
  }
  for (const size_t lane : EachLane{lanes & ~sight.met.any}) {
    sight.clearness[lane] = 0;
    sight.radiance[lane] = discs_at(world.surroundings, rays.direction.get(lane));
  }
  const bool shafts = scene.fog && scene.fog->shafts > 0 && !world.surroundings.suns.empty();
  const LaneMask shaded = shafts ? shaded_fog(world, rays, sight, sampler.fork(kShaftUse)) : 0;
  for (const size_t lane : EachLane{scene.fog ? lanes : lanes & ~sight.met.any}) {
    const float lit = shaded & lane_bit(lane) ? static_cast<float>(1 - scene.fog->shafts) : 1;
    const Color behind = background_at(world.surroundings, Vec3f(rays.direction.get(lane)));
    sight.radiance[lane] += behind * ((1 - sight.clearness[lane]) * lit);
  }
}

}  // namespace frond
