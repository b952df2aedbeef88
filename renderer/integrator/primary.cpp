#include "renderer/integrator/primary.h"

#include "renderer/integrator/glass.h"

namespace frond {
namespace {

void start_inside(const World& world, Path& path) {
  const View& view = world.camera.view;
  // A parallel view is a wide plane, whose lower edge may dip into the ground.
  if (!view.perspective) path.ray = backed_out_of(world.aggregate.ground, path.ray, view.eye);
  const MaterialSlot* solid = view.perspective ? world.around_eye : solid_at(world, path.ray.origin);
  if (!solid) return;
  if (solid->glass() && world.scene().image.shading == Shading::kPath) {
    path.glass = solid;
    path.beta /= radiance_scale(solid, 0);
  } else {
    path.beta = Color(0);
  }
}

void meet_visible_lamps(const World& world, Path& path) {
  world.lights.for_each_sphere_along(path.ray, [&](const Light& light) {
    const auto* lamp = std::get_if<SphereLight>(&light);
    if (!lamp || !lamp->visible) return;
    const Cone cone = seen_from(*lamp, path.ray.origin);
    if (cone.sine > 1 || !contains(cone, path.ray.direction)) return;
    const double distance = distance_to_surface(cone, path.ray.direction);
    if (distance < path.vertex.distance) path.vertex.end(Event::kEnd, distance, cone.radiance());
  });
}

// The share of each ray's fog that is hidden from a sun, by points picked for how much they add.
Lanes<float> shaded_fog(const World& world, Packet packet) {
  constexpr int kStretches = 3;  // a shadow ray costs little beside a path, and the shafts are noisier
  const Fog& fog = *world.scene().fog;
  const std::vector<DistantLight>& suns = world.environment.suns;
  Lanes<float> shaded{};
  if (fog.shafts == 0 || suns.empty()) return shaded;
  const UnitPoints points = draw_points(packet, {Use::kShafts});
  for (int stretch = 0; stretch < kStretches; ++stretch) {
    Rays shadows;
    for (size_t lane = 0; lane < packet.size(); ++lane) {
      const Path& path = packet[lane];
      const double fogged =
          (stretch + double{points.u[lane]}) / kStretches * (1.0 - transmittance(fog, path.vertex.distance));
      const DistantLight& sun = suns[static_cast<size_t>(points.v[lane] * static_cast<double>(suns.size()))];
      shadows.add(lane, {path.ray.at(distance_for(fog, fogged)), sun.direction});
    }
    const LaneMask lit = unoccluded(world.aggregate, shadows, Coherence::kIncoherent);
    for (const size_t lane : EachLane{shadows.active & ~lit}) shaded[lane] += 1.0f / kStretches;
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

void add_camera_rays(const World& world, const PixelSquare& pixels, SampleId first, size_t count,
                     const SplitCounts& split, Batch& batch) {
  batch.paths.make_room(count);
  for (size_t done = 0; done < count; done += kLanes) {
    const size_t start = batch.paths.size();
    for (size_t i = done; i < std::min(count, done + kLanes); ++i) {
      PathState& path = batch.paths.next();
      path = {.ray = {Vec3(0), Vec3(0)},
              .id = {first.seed, first.index + static_cast<std::uint32_t>(i)},
              .slot = static_cast<std::uint32_t>(batch.camera_samples.size())};
      batch.paths.keep_if(true);
      batch.camera_samples.emplace_back().split = split;
    }
    const Packet packet(&batch.paths[start], batch.paths.end());
    const UnitPoints on_film = draw_points(packet, {Use::kFilm});
    const UnitPoints on_lens = world.camera.aperture > 0 ? draw_points(packet, {Use::kLens}) : on_film;
    for (size_t lane = 0; lane < packet.size(); ++lane) {
      const int turn = pixels.side == 1 ? 0 : static_cast<int>(done + lane);
      const int x = pixels.x + (turn == 0 ? 0 : turn % pixels.side),
                y = pixels.y + (turn == 0 ? 0 : turn / pixels.side % pixels.side);
      packet[lane].ray = generate_ray(world.camera, x, y, on_film[lane], on_lens[lane]);
      start_inside(world, packet[lane]);
    }
  }
}

void record_primary_hits(const World& world, Batch& batch) {
  batch.keep_paths_that([&](const Path& path) { return batch.camera_samples[path.slot].wanted; });
  for (Path& path : batch.paths) {
    Vertex& vertex = path.vertex;
    meet_visible_lamps(world, path);
    if (path.beta == Color(0)) vertex.end(Event::kEnd, 0);
    CameraSample& seen = batch.camera_samples[path.slot];
    seen.hit = vertex.event != Event::kEscape;
    if (!seen.hit) {
      vertex.emission = discs_at(world.environment, path.ray.direction);
      // Fog is all the background where there is nothing behind it.
      if (!world.scene().fog) vertex.emission += background_at(world.environment, Vec3f(path.ray.direction));
      continue;
    }
    seen.sample.depth = static_cast<float>(vertex.distance);
    if (vertex.event != Event::kSurface) continue;
    seen.hit_object = vertex.on_object;
    seen.sample.albedo = vertex.bsdf.color;
    seen.sample.normal = vertex.bsdf.normal;
  }
}

void apply_fog(const World& world, Batch& batch) {
  const std::optional<Fog>& fog = world.scene().fog;
  if (!fog && !world.scene().transparent) return;
  for_each_packet(batch, [&](Packet packet) {
    const Lanes<float> shaded = fog ? shaded_fog(world, packet) : Lanes<float>{};
    for (size_t lane = 0; lane < packet.size(); ++lane) {
      Path& path = packet[lane];
      const bool escaped = path.vertex.event == Event::kEscape;
      const float clear = escaped ? 0 : fog ? transmittance(*fog, path.vertex.distance) : 1;
      if (world.scene().transparent)
        batch.camera_samples[path.slot].sample.alpha -= path.weight * (1 - clear);
      if (!fog) continue;
      const float lit = 1 - static_cast<float>(fog->shafts) * shaded[lane];
      batch.add_radiance(path, fog_color(world, Vec3f(path.ray.direction), clear) * ((1 - clear) * lit));
      if (!escaped) path.weight *= clear;
    }
  });
}

void record_direct_light(Batch& batch) {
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
    const Ray ray = generate_ray(world.camera, view.width * (2 * (i % kSide) + 1) / (2 * kSide),
                                 view.height * (2 * (i / kSide) + 1) / (2 * kSide), Vec2f(0.5f), Vec2f(0));
    if (const MaterialSlot* solid =
            solid_at(world, backed_out_of(world.aggregate.ground, ray, view.eye).origin))
      return solid;
  }
  return nullptr;
}

}  // namespace frond
