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

void add_lamp(const World& world, const Paths& paths, size_t number, std::span<Illumination> sums) {
  const Light& light = world.lights.all()[number];
  const UnitPoints points =
      needs_point(light) ? draw_points(paths.ids, {Use::kLight, 0, number}) : UnitPoints{};
  Rays shadows;
  std::array<Color, kLanes> arriving;
  for (const size_t lane : EachLane{paths.with(kOnSurface)}) {
    const std::optional<Cone> cone = cone_of(light, paths.position.get(lane));
    if (!cone) continue;
    const LightSample towards = cone->sine == 0 ? sample_point(*cone) : sample_cone(*cone, points[lane]);
    const bool facing = paths.bsdfs.normal.get(lane).dot(Vec3f(towards.direction)) > 0;
    arriving[lane] = cone->power * (facing ? 1 : paths.bsdfs.params[lane]->translucency);
    if (max_component(arriving[lane]) > 0)
      shadows.add(lane, paths.spawn_ray(lane, towards.direction), towards.distance);
  }
  for (const size_t lane : EachLane{unoccluded(world.aggregate, shadows, Coherence::kCoherent)}) {
    const Bsdf bsdf = paths.bsdfs[lane];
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
  for (Paths& paths : batch.paths()) {
    std::array<Illumination, kLanes> sums;
    sums.fill({world.environment.mean});
    for (size_t number = 0; number < world.lights.all().size(); ++number)
      add_lamp(world, paths, number, sums);
    for (const size_t lane : EachLane{paths.alive}) {
      Color light = paths.emission.get(lane);
      if (paths.has(lane, kOnSurface))
        light += paths.bsdfs.color.get(lane) * saturated(sums[lane].diffuse) + saturated(sums[lane].shine);
      paths.radiance.set(lane, paths.radiance.get(lane) + light * paths.weight[lane]);
    }
  }
  record_direct_light(batch);
}

}  // namespace frond
