#include "renderer/integrator/primary.h"

#include "renderer/integrator/caustics/highlights.h"
#include "renderer/integrator/glass.h"

namespace frond {

namespace {

FROND_WIDE void begin_paths(Paths& paths) {
  for_all_lanes([&](size_t lane) {
    paths.traits[lane] = 0;
    paths.weight[lane] = 1;
    paths.beta.set(lane, Color(1));
    paths.roulette[lane] = paths.wavelength[lane] = 0;
    paths.pdf[lane] = kDeltaPdf;
  });
  paths.glass.fill(nullptr);
}

void start_inside(const World& world, Paths& paths, Rays& rays, size_t lane) {
  const View& view = world.camera.view;
  // A parallel view is a wide plane, whose lower edge may dip into the ground.
  if (!view.perspective)
    rays.origin.set(lane, backed_out_of(world.aggregate.ground, rays[lane], view.eye).origin);
  const MaterialSlot* solid = view.perspective ? world.around_eye : solid_at(world, rays.origin.get(lane));
  if (!solid) return;
  const bool is_clear = solid->glass() && world.scene().image.shading == Shading::kPath;
  if (is_clear) paths.glass[lane] = solid;
  paths.beta.set(lane, Color(is_clear ? 1 / radiance_scale(solid, 0) : 0));
}

void meet_visible_lamps(const World& world, Paths& paths, Rays& rays) {
  world.lights.for_each_sphere_along(rays, paths.alive, [&](const SphereLight& lamp, size_t lane) {
    const Ray ray = rays[lane];
    const Cone cone = seen_from(lamp, ray.origin);
    if (!lamp.visible || cone.sine > 1 || !contains(cone, ray.direction)) return;
    const double distance = distance_to_surface(cone, ray.direction);
    if (!(distance < rays.t_max[lane])) return;
    paths.end_at(lane, 0, cone.radiance());
    rays.t_max[lane] = distance;
  });
}

// The share of each ray's fog that is hidden from a sun, by points picked for how much they add.
Lanes<float> shaded_fog(const World& world, const Paths& paths, const Rays& rays) {
  constexpr int kStretches = 3;  // a shadow ray costs little beside a path, and the shafts are noisier
  const Fog& fog = *world.scene().fog;
  const std::vector<DistantLight>& suns = world.environment.suns;
  Lanes<float> shaded{};
  if (fog.shafts == 0 || suns.empty()) return shaded;
  const UnitPoints points = draw_points(paths.ids, {Use::kShafts});
  std::array<Rays, kStretches> shadows;
  for (int stretch = 0; Rays & own : shadows) {
    for (const size_t lane : EachLane{paths.alive}) {
      const double fogged =
          (stretch + double{points.u[lane]}) / kStretches * (1.0 - transmittance(fog, rays.t_max[lane]));
      const DistantLight& sun = suns[static_cast<size_t>(points.v[lane] * static_cast<double>(suns.size()))];
      own.add(lane, {rays[lane].at(distance_for(fog, fogged)), sun.direction});
    }
    ++stretch;
  }
  occlude(world.aggregate, shadows, Coherence::kIncoherent);
  for (const Rays& own : shadows) {
    for (const size_t lane : EachLane{own.found}) shaded[lane] += 1.0f / kStretches;
  }
  return shaded;
}

// Only the very farthest things take the sky's own colour, so that the ground meets it without a seam.
Color fog_color(const World& world, const Vec3f& direction, float clear) {
  if (!world.airlight) return *world.environment.background;
  const Color broad = world.airlight->at(direction);
  const float lost = 1 - 25 * clear;
  return lost > 0 ? broad + (sky_at(world.environment, direction) - broad) * (lost * lost) : broad;
}

}  // namespace

void add_camera_rays(const PixelSquare& pixels, SampleId first, size_t count, const SplitCounts& split,
                     Batch& batch) {
  for (size_t i = 0; i < count; ++i) {
    const auto [packet, lane] = batch.add_path();
    Paths& paths = batch.packets[packet];
    paths.ids.set(lane, {first.seed, first.index + static_cast<std::uint32_t>(i)});
    paths.slot[lane] = static_cast<std::uint32_t>(batch.camera_samples.size());
    const int turn = static_cast<int>(i);
    paths.pixels.x[lane] = pixels.x + (pixels.side == 1 ? 0 : turn % pixels.side);
    paths.pixels.y[lane] = pixels.y + (pixels.side == 1 ? 0 : turn / pixels.side % pixels.side);
    batch.camera_samples.emplace_back().split = split;
  }
}

void shoot_camera_rays(const World& world, Batch& batch) {
  const Camera& camera = world.camera;
  for (size_t i = 0; i < batch.size; ++i) {
    Paths& paths = batch.packets[i];
    Rays& rays = batch.rays[i];
    begin_paths(paths);
    if (world.widens_highlights) begin_cones(world, paths);
    const UnitPoints on_film = draw_points(paths.ids, {Use::kFilm});
    const UnitPoints on_lens = camera.aperture > 0 ? draw_points(paths.ids, {Use::kLens}) : on_film;
    if (camera.shutter.empty()) {
      generate_rays(camera, paths.pixels, on_film, on_lens, rays.origin, rays.direction);
    } else {
      const UnitPoints in_shutter = draw_points(paths.ids, {.use = Use::kLens, .number = 1});
      generate_blurred_rays(camera, paths.pixels, on_film, on_lens, in_shutter.u, rays.origin,
                            rays.direction);
    }
    for (const size_t lane : EachLane{world.around_eye || !camera.view.perspective ? paths.alive : 0})
      start_inside(world, paths, rays, lane);
  }
}

void record_primary_hits(const World& world, Batch& batch) {
  const bool may_be_dark = world.around_eye || !world.camera.view.perspective;
  for (size_t i = 0; i < batch.size; ++i) {
    Paths& paths = batch.packets[i];
    Rays& rays = batch.rays[i];
    paths.alive &= ~paths.fillers;
    meet_visible_lamps(world, paths, rays);
    for (const size_t lane : EachLane{may_be_dark ? paths.alive : 0}) {
      if (paths.beta.get(lane) != Color(0)) continue;
      paths.end_at(lane, 0);
      rays.t_max[lane] = 0;
    }
    const LaneMask escaped = paths.with(kEscaped);
    for (const size_t lane : EachLane{escaped}) {
      const Vec3 direction = rays.direction.get(lane);
      // Fog is all the background where there is nothing behind it.
      paths.emission.set(
          lane, discs_at(world.environment, direction) +
                    (world.scene().fog ? Color(0) : background_at(world.environment, Vec3f(direction))));
    }
    for (const size_t lane : EachLane{paths.alive & ~escaped}) {
      CameraSample& seen = batch.camera_samples[paths.slot[lane]];
      seen.hit = true;
      seen.sample.depth = static_cast<float>(rays.t_max[lane]);
      if (!paths.has(lane, kOnSurface)) continue;
      seen.hit_object = paths.has(lane, kOnObject);
      seen.sample.albedo = paths.bsdfs.color.get(lane);
      seen.sample.normal = paths.bsdfs.normal.get(lane);
    }
  }
}

void apply_fog(const World& world, Batch& batch) {
  const std::optional<Fog>& fog = world.scene().fog;
  if (!fog && !world.scene().transparent) return;
  for (size_t i = 0; i < batch.size; ++i) {
    Paths& paths = batch.packets[i];
    const Rays& rays = batch.rays[i];
    const Lanes<float> shaded = fog ? shaded_fog(world, paths, rays) : Lanes<float>{};
    for (const size_t lane : EachLane{paths.alive}) {
      const bool escaped = paths.has(lane, kEscaped);
      const float clear = escaped ? 0 : fog ? transmittance(*fog, rays.t_max[lane]) : 1;
      if (world.scene().transparent)
        batch.camera_samples[paths.slot[lane]].sample.alpha -= paths.weight[lane] * (1 - clear);
      if (!fog) continue;
      const float lit = 1 - static_cast<float>(fog->shafts) * shaded[lane];
      const Color air = fog_color(world, Vec3f(rays.direction.get(lane)), clear) * ((1 - clear) * lit);
      paths.radiance.set(lane, paths.radiance.get(lane) + air * paths.weight[lane]);
      if (!escaped) paths.weight[lane] *= clear;
    }
  }
}

void record_direct_light(Batch& batch) {
  collect_radiance(batch);
  for (CameraSample& seen : batch.camera_samples) {
    seen.direct = seen.sample.radiance;
    seen.direct_work = seen.work;
  }
}

const MaterialSlot* solid_around_camera(const World& world) {
  const View& view = world.camera.view;
  if (view.perspective) return world.around_eye;
  // Only a part of a parallel view may start inside something.
  constexpr int kSide = 9;
  for (int i = 0; i < kSide * kSide; ++i) {
    const int column = i % kSide, row = i / kSide;
    const Vec2 at =
        Vec2(view.width * ((column + 0.5) / kSide - 0.5), view.height * ((row + 0.5) / kSide - 0.5)) *
        view.pixel;
    const Ray ray{view.eye + view.right * at.x + view.up * at.y, view.forward};
    if (const MaterialSlot* solid =
            solid_at(world, backed_out_of(world.aggregate.ground, ray, view.eye).origin))
      return solid;
  }
  return nullptr;
}

}  // namespace frond
