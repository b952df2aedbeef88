// From a vertex to the next ray.
#include "renderer/integrator/glass.h"
#include "renderer/integrator/stages.h"
#include "renderer/media/mist.h"

namespace frond {
namespace {

// A normal that grain or ripples have tilted can put a direction on the wrong side of the surface itself.
bool leaks(const Vertex& vertex, const Vec3f& direction, bool transmitted) {
  return vertex.is_beyond(Vec3(direction)) != transmitted;
}

void disperse(Path& path, float number) {
  Vertex& vertex = path.vertex;
  const auto disperses = [](const MaterialSlot* glass) { return glass && glass->glass()->abbe; };
  const bool on_glass = vertex.event == Event::kSurface && vertex.material->glass();
  if (path.wavelength != 0 || !on_glass || !(disperses(path.glass) || disperses(vertex.glass_beyond))) return;
  const WavelengthSample picked = sample_wavelength(number);
  path.wavelength = picked.nanometres;
  path.beta *= picked.weight;
  vertex.bsdf.eta = index_of(vertex.glass_beyond, path.wavelength) / index_of(path.glass, path.wavelength);
}

void scatter_at_surface(Path& path, BsdfSample next) {
  const Vertex& vertex = path.vertex;
  if (next.pdf > 0 && leaks(vertex, next.direction, next.transmitted)) {
    // It is mirrored to the right side, so that no light is lost. No shadow ray stands for that.
    next.direction = -reflect(next.direction, Vec3f(vertex.clearance.normalized()));
    next.pdf = kDeltaPdf;
  }
  path.beta *= next.weight;
  path.pdf = next.pdf;
  path.ray = {next.transmitted ? vertex.position - vertex.clearance : vertex.position + vertex.clearance,
              Vec3(next.direction)};
  if (next.transmitted) path.glass = vertex.glass_beyond;
  path.diffused = path.diffused || vertex.bsdf.params->kind != BsdfKind::kDielectric;
}

void scatter_in_mist(const Mist& mist, Path& path, const Vec2f& point) {
  const Vec3f before(path.ray.direction);
  const Vec3f after = unit(sample_phase_function(mist.anisotropy, before, point));
  path.beta *= mist.color;
  path.pdf = phase_function(mist.anisotropy, before.dot(after));
  path.ray = {path.vertex.position, Vec3(after)};
  path.diffused = true;
}

}  // namespace

BsdfEval evaluate(const World& world, const Path& path, const Vec3f& incoming, bool glints) {
  const Vertex& vertex = path.vertex;
  if (vertex.in_mist()) {
    const float phase = phase_function(world.mist->anisotropy, incoming.dot(Vec3f(path.ray.direction)));
    return {world.mist->color * (phase * vertex.light_share), phase};
  }
  if (leaks(vertex, incoming, incoming.dot(vertex.bsdf.normal) < 0)) return {};
  return evaluate(vertex.bsdf, incoming, glints);
}

void sample_directions(const World& world, Batch& batch, int depth) {
  if (world.disperses)
    for_each_path(batch, {Use::kWavelength, depth},
                  [](Path& path, const Vec2f& point) { disperse(path, point.x); });
  for_each_packet(batch, [&](Packet packet) {
    const UnitPoints points = draw_points(packet, {Use::kDirection, depth});
    const UnitPoints choices = world.has_glass ? draw_points(packet, {Use::kChoices, depth}) : points;
    Lanes3<float> normals{};
    for (size_t lane = 0; lane < packet.size(); ++lane) {
      if (packet[lane].vertex.event == Event::kSurface) normals.set(lane, packet[lane].vertex.bsdf.normal);
    }
    const DiffuseSamples diffuse = sample_diffuse(normals, points);
    for (size_t lane = 0; lane < packet.size(); ++lane) {
      Path& path = packet[lane];
      if (path.vertex.event == Event::kSurface) {
        const Bsdf& bsdf = path.vertex.bsdf;
        scatter_at_surface(path, bsdf.params->kind == BsdfKind::kLambertian
                                     ? BsdfSample{diffuse.direction.get(lane), bsdf.color, diffuse.pdf[lane]}
                                     : sample(bsdf, points[lane], choices.v[lane]));
      } else if (path.vertex.event == Event::kMist) {
        scatter_in_mist(*world.mist, path, points[lane]);
      } else {
        path.beta = Color(0);
      }
    }
  });
}

void play_roulette(Batch& batch, int depth) {
  for_each_path(batch, {Use::kChoices, depth}, [&](Path& path, const Vec2f& dice) {
    const float strength = max_component(path.beta);
    // Without branches, which could not be predicted.
    const auto survives = static_cast<float>(int{strength > dice.x * path.roulette});
    path.beta *= survives * std::max(path.roulette / (strength + 1e-30f), 1.0f);
  });
}

void split_paths(Batch& batch) {
  Queue<Path>& next = batch.next_paths;
  next.reset(batch.paths.size());
  for (const Path& parent : batch.paths) {
    const SplitCounts& split = batch.camera_samples[parent.slot].split;
    const std::uint32_t rays = split.camera_rays;
    const int ray_bits = std::countr_zero(rays);
    const std::uint32_t ray = parent.id.index & (rays - 1);
    const std::uint32_t copies = std::max<std::uint32_t>(split.paths >> ray_bits, ray < split.paths);
    next.make_room(copies);
    for (std::uint32_t copy = 0; copy < copies; ++copy) {
      Path& path = next.next() = parent;
      // Their numbers stay consecutive, so that their points stay stratified.
      path.id.index = (parent.id.index >> ray_bits) * split.paths + ray * copies + copy;
      path.weight *= static_cast<float>(rays) / static_cast<float>(split.paths);
      path.roulette = static_cast<float>(split.roulette_percent) / 100;
      next.keep_if(true);
    }
  }
  std::swap(batch.paths, next);
}

}  // namespace frond
