// Light that a path's own ray finds.
#include "renderer/integrator/caustics/highlights.h"
#include "renderer/integrator/gather.h"
#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"

namespace frond {

namespace {

FROND_WIDE void add_gains(Paths& paths, LaneMask lanes, const Lanes3<float>& light, float most) {
  for_all_lanes([&](size_t lane) {
    const Color gain = paths.beta.get(lane) * light.get(lane);
    const float kept = select(max_of(gain) > most, most / max_of(gain), 1.0f);
    paths.radiance.set(lane, paths.radiance.get(lane) +
                                 select(has_lane(lanes, lane), gain * (kept * paths.weight[lane]), Color(0)));
  });
}

FROND_WIDE void add_to_lanes(Lanes3<float>& light, LaneMask lanes, Color more) {
  for_all_lanes(
      [&](size_t lane) { light.set(lane, light.get(lane) + select(has_lane(lanes, lane), more, Color(0))); });
}

FROND_WIDE LaneMask rays_into(Cone cone, const Rays& rays) {
  return lanes_where([&](size_t lane) { return contains(cone, rays.direction.get(lane)); });
}

// What one packet's rays find.
class Finds {
 public:
  Finds(const World& world, const Paths& paths, const Rays& rays, int depth)
      : light(paths.emission),
        world_(world),
        paths_(paths),
        rays_(rays),
        budget_(light_budget(depth - 1)),
        highlights_(depth > 0 ? lanes_with_highlights(world, paths, depth) & ~paths.with(kHalo) : 0),
        sees_lamps_(paths.alive & ~paths.with(kHalo) & ~highlights_) {
    if (world.has_casters && world.caustics != Caustics::kFromCameraOnly)
      sees_lamps_ &= ~(paths.with(kCast) & paths.with(kDiffused));
  }

  // Must be called before the add_ methods, since it scales all the light so far.
  void weigh_glowing_leaves() {
    for (const size_t lane : EachLane{world_.lights.has_areas() ? paths_.with(kGlows) : 0}) {
      const std::optional<AreaLight>& glow = world_.objects[paths_.material[lane]->object].light;
      if (paths_.pdf[lane] == kDeltaPdf || !(glow->flux > 0)) continue;
      const Receiver from{rays_.origin.get(lane), Vec3(paths_.last_normal.get(lane))};
      const float pdf = pdf_li(*glow, from, rays_.direction.get(lane), paths_.leaf[lane]);
      light.set(lane, light.get(lane) * share_left(lane, pdf * world_.lights.mean_share(budget_)));
    }
  }

  void add_infinite_lights() {
    const Environment& environment = world_.environment;
    const LaneMask escaped = paths_.with(kEscaped);
    add_to_lanes(light, escaped, environment.ambient);
    for (const size_t lane : EachLane{environment.sky ? escaped : 0}) {
      const Vec3f direction(rays_.direction.get(lane));
      // Only an image is sampled as a light.
      add(lane, sky_at(environment, direction), environment.map ? environment.map->pdf(direction) : 0);
    }
    for (const DistantLight& sun : environment.suns) {
      const Cone cone = seen_from(sun, Vec3(0));
      for (const size_t lane : EachLane{escaped & sees_lamps_ & rays_into(cone, rays_)})
        add(lane, cone.radiance(), cone.pdf());
    }
  }

  void add_lamps() {
    world_.lights.for_each_sphere_along(rays_, sees_lamps_, [&](const SphereLight& lamp, size_t lane) {
      const Ray ray = rays_[lane];
      const Cone cone = seen_from(lamp, ray.origin);
      const double distance = distance_to_surface(cone, ray.direction);
      if (!contains(cone, ray.direction) || distance > rays_.t_max[lane]) return;
      const MaterialSlot* glass = world_.has_glass ? paths_.glass[lane] : nullptr;
      const std::optional<GlassSegment> way =
          glass ? cross_glass(world_, *glass, ray, distance) : std::nullopt;
      add(lane, cone.radiance() * (way ? way->transmittance : Color(1)),
          cone.pdf() * world_.lights.mean_share(budget_));
    });
  }

  void add_highlights(int depth) {
    for (const size_t lane : EachLane{highlights_})
      add(lane, highlights_along(world_, paths_, rays_, lane, depth), 0);
  }

  Lanes3<float> light;

 private:
  float share_left(size_t lane, float light_pdf) const {
    return 1 - mis_weight(world_.mis_mode, light_pdf, paths_.pdf[lane]);
  }

  void add(size_t lane, const Color& radiance, float light_pdf) {
    light.set(lane, light.get(lane) + radiance * (light_pdf == 0 ? 1 : share_left(lane, light_pdf)));
  }

  const World& world_;
  const Paths& paths_;
  const Rays& rays_;
  size_t budget_;
  LaneMask highlights_;
  LaneMask sees_lamps_;  // the others get the light of suns and lamps in another way
};

}  // namespace

void add_light(const Batch& batch, Paths& paths, LaneMask lanes, const Lanes3<float>& light,
               int scatterings) {
  add_gains(paths, lanes, light,
            static_cast<float>(batch.clamp && scatterings > 1 ? *batch.clamp : kInfinity));
}

void add_emitted_light(const World& world, Batch& batch, int depth) {
  for (size_t i = 0; i < batch.size; ++i) {
    Paths& paths = batch.packets[i];
    Finds finds(world, paths, batch.rays[i], depth);
    if (depth > 0) {
      finds.weigh_glowing_leaves();
      finds.add_infinite_lights();
      finds.add_lamps();
      finds.add_highlights(depth);
    }
    for (const size_t lane : EachLane{world.has_glass ? paths.alive : 0}) {
      if (paths.glass[lane])
        finds.light.set(lane,
                        finds.light.get(lane) * radiance_scale(paths.glass[lane], paths.wavelength[lane]));
    }
    add_light(batch, paths, paths.alive, finds.light, depth);
  }
}

}  // namespace frond
