#include "renderer/shade/lighting.h"

#include <cmath>

namespace frond {
namespace {

// The share of a light that sampling it finds, by Veach's power heuristic; the material's rays find the rest.
float lights_share(Strategy strategy, float light_pdf, float material_pdf) {
  if (strategy != Strategy::kBoth) return strategy == Strategy::kLightsOnly ? 1 : 0;
  if (light_pdf <= 0) return 0;
  const float ratio = material_pdf / light_pdf;
  return 1 / (1 + ratio * ratio);
}

// Rays towards one light, and what each brings if it gets there.
struct ShadowRays {
  Rays rays;
  Colors gain;

  void add(size_t lane, const Surface& surface, const Vec3& direction, double distance, const Color& light) {
    if (!(max_component(light) > 0)) return;
    rays.add(lane, surface.start_towards(Vec3f(direction)), direction, distance);
    gain[lane] = light;
  }
};

// Calls `aim(lane, cone, direction)` for the light that a ray to a point on the lamp would bring.
template <class Aim>
void aim_at_lamp(const Lamp& lamp, const Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                 ShadowRays& shadows, Aim aim) {
  UnitPoints points;
  if (lamp.radius > 0) points = draw_points(sampler);
  for (const size_t lane : EachLane{lanes}) {
    const Cone cone = seen_from(lamp, surfaces[lane].position);
    const bool point = cone.sine2 == 0;
    const Vec3 direction = point ? cone.axis : sample_cone(cone, points[lane]);
    shadows.add(lane, surfaces[lane], direction, point ? cone.distance : distance_to_surface(cone, direction),
                aim(lane, cone, Vec3f(direction)));
  }
}

void aim_at_panorama(const World& world, const Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                     ShadowRays& shadows) {
  const Panorama& panorama = *world.surroundings.panorama;
  const UnitPoints points = draw_points(sampler);
  for (const size_t lane : EachLane{lanes}) {
    const Vec3f direction = panorama.sample(points[lane]);
    const float pdf = panorama.pdf(direction);
    if (pdf <= 0) continue;
    const Scattered scattered = evaluate(surfaces[lane].bsdf, direction);
    const float weight = lights_share(world.strategy, pdf, scattered.pdf) / pdf;
    shadows.add(lane, surfaces[lane], Vec3(direction), kInfinity,
                scattered.value * sky_at(world.surroundings, direction) * weight);
  }
}

// Adds what gets through to `light`, and returns the lanes that it reached.
LaneMask cast(const World& world, ShadowRays& shadows, Coherence coherence, Colors& light) {
  const LaneMask lit = shadows.rays.active == 0 ? 0 : unblocked(world.scenery, shadows.rays, coherence);
  for (const size_t lane : EachLane{lit}) light[lane] += shadows.gain[lane];
  return lit;
}

// Blinn's highlight, as wide as the roughness makes it.
Color highlight(const Bsdf& bsdf, const Vec3f& incoming) {
  const Finish& finish = *bsdf.finish;
  const float cosine = std::clamp((incoming + bsdf.outgoing).normalized().dot(bsdf.normal), 0.0f, 1.0f);
  const Color tint =
      bsdf.color * finish.metal + Color(std::min(finish.coat / 0.08f, 1.0f) * (1 - finish.metal));
  return tint * std::pow(cosine, 2 / (finish.alpha * finish.alpha));
}

}  // namespace

LaneMask sample_lights(const World& world, const Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                       Coherence coherence, Colors& light) {
  const auto reflected = [&](size_t lane, const Cone& cone, const Vec3f& direction) {
    const Scattered scattered = evaluate(surfaces[lane].bsdf, direction);
    if (cone.sine2 == 0) return scattered.value * cone.power * static_cast<float>(kPi);
    const float pdf = cone.pdf();
    return scattered.value * cone.radiance() * (lights_share(world.strategy, pdf, scattered.pdf) / pdf);
  };
  for (const size_t lane : EachLane{lanes}) light[lane] = Color(0);
  LaneMask lit = 0;
  for (size_t i = 0; i < world.lamps.size(); ++i) {
    ShadowRays shadows;
    aim_at_lamp(world.lamps[i], surfaces, lanes, sampler.fork(i), shadows, reflected);
    lit |= cast(world, shadows, coherence, light);
  }
  if (world.surroundings.panorama) {
    ShadowRays shadows;
    aim_at_panorama(world, surfaces, lanes, sampler.fork(world.lamps.size()), shadows);
    cast(world, shadows, Coherence::kIncoherent, light);
  }
  return lit;
}

LaneMask shade_classic(const World& world, const Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                       Coherence coherence, Colors& light) {
  const auto facing = [&](size_t lane, const Cone& cone, const Vec3f& direction) {
    const Bsdf& bsdf = surfaces[lane].bsdf;
    return cone.power * (bsdf.normal.dot(direction) > 0 ? 1 : bsdf.finish->translucency);
  };
  Colors shine;
  for (const size_t lane : EachLane{lanes}) {
    light[lane] = world.surroundings.mean;
    shine[lane] = Color(0);
  }
  LaneMask lit = 0;
  for (size_t i = 0; i < world.lamps.size(); ++i) {
    ShadowRays shadows;
    aim_at_lamp(world.lamps[i], surfaces, lanes, sampler.fork(i), shadows, facing);
    const LaneMask reached = cast(world, shadows, coherence, light);
    lit |= reached;
    for (const size_t lane : EachLane{reached}) {
      const Bsdf& bsdf = surfaces[lane].bsdf;
      if (bsdf.finish->glossy())
        shine[lane] += shadows.gain[lane] * highlight(bsdf, Vec3f(shadows.rays.direction.get(lane)));
    }
  }
  const auto saturated = [](const Color& c) {
    return Color(std::min(c.x, 1.0f), std::min(c.y, 1.0f), std::min(c.z, 1.0f));
  };
  for (const size_t lane : EachLane{lanes}) {
    light[lane] = surfaces[lane].bsdf.color * saturated(light[lane]) + saturated(shine[lane]);
  }
  return lit;
}

Color light_along(const World& world, const Vec3& origin, const Vec3& direction, double t_max, float pdf) {
  const Surroundings& surroundings = world.surroundings;
  Color light(0);
  for (const Lamp& lamp : world.lamps) {
    if (lamp.radius == 0) continue;
    const Cone cone = seen_from(lamp, origin);
    if (!contains(cone, direction) || distance_to_surface(cone, direction) > t_max) continue;
    light += cone.radiance() * (1 - lights_share(world.strategy, cone.pdf(), pdf));
  }
  if (t_max < kInfinity) return light;
  light += surroundings.ambient;
  if (!surroundings.sky) return light;
  const Vec3f towards(direction);
  const float found =
      surroundings.panorama ? lights_share(world.strategy, surroundings.panorama->pdf(towards), pdf) : 0;
  return light + sky_at(surroundings, towards) * (1 - found);
}

}  // namespace frond
