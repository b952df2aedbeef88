// Turns rays into a pixel's samples, and decides how many rays each sample gets.
#include <cstdlib>
#include "renderer/shade/paths.h"
#include "renderer/shade/sight.h"

namespace frond {
namespace {

enum PixelUse : std::uint8_t { kProbeUse, kSightUse, kChoiceUse, kPathUse };

// For each sample. Both are powers of two, and there are no more paths than camera rays.
struct Effort {
  size_t camera_rays = 1;
  size_t paths = 1;
};

// Most noise is where a pixel spans many leaves or their shadows. Its camera rays are nearly one ray there,
// and cheap in a packet. The probe's own rays never reach the picture, so what it decides cannot bias it.
Effort effort_for(const World& world, int x, int y, const Sampler& pixel) {
  static const Effort busy{size_t(atoi(getenv("K") ? getenv("K") : "4")),
                           size_t(atoi(getenv("P") ? getenv("P") : "1"))};
  if (world.lens.filter == Filter::kNone && world.lens.aperture == 0) return {};
  Sight probe;
  look(world, x, y, pixel.fork(kProbeUse), first_lanes(4), Bundle::kCoherent, probe);
  return (probe.met.objects | probe.shadowed) != 0 ? busy : Effort{};
}

void add_sight(const World& world, const Sight& sight, LaneMask lanes, Sample& sample) {
  const float weight = 1.0f / static_cast<float>(std::popcount(lanes));
  float cover = 0;
  for (const size_t lane : EachLane{lanes}) {
    sample.radiance += sight.radiance[lane] * weight;
    cover += sight.clearness[lane] * weight;
  }
  if (world.surroundings.transparent) sample.alpha = cover;
  if (world.stage.scene.image.layers == Layers{}) return;
  const LaneMask met = lanes & sight.met.any;
  for (const size_t lane : EachLane{met}) {
    sample.albedo += sight.surfaces[lane].bsdf.color * weight;
    sample.normal += sight.surfaces[lane].bsdf.normal * weight;
    sample.depth += sight.distance[lane] / static_cast<float>(std::popcount(met));
  }
}

// Up to sixteen paths, each going on from one of a few camera rays and standing in for the rest.
struct PathStarts {
  Surfaces surfaces;
  Lanes<float> weight;
  LaneMask lanes = 0;

  void pick(size_t path, const Sight& sight, LaneMask candidates, float dice, float ray_weight) {
    if (candidates == 0) return;
    const auto count = static_cast<float>(std::popcount(candidates));
    for (int skip = static_cast<int>(dice * count); skip > 0; --skip) candidates &= candidates - 1;
    const size_t lane = *EachLane{candidates};
    surfaces[path] = sight.surfaces[lane];
    weight[path] = sight.clearness[lane] * count * ray_weight;
    lanes |= lane_bit(path);
  }
};

// Fills the samples from `first`, which must all lie in one aligned run of sixteen paths.
void sample_run(const World& world, int x, int y, const Sampler& pixel, const Effort& effort, size_t first,
                std::span<Sample> samples) {
  const auto stream = [&](PixelUse use, size_t index) {
    return Sampler{pixel.fork(use).seed, static_cast<std::uint32_t>(index / kLanes * kLanes)};
  };
  const size_t rays = effort.camera_rays;
  const size_t rays_per_path = rays / effort.paths;
  const UnitPoints dice =
      rays_per_path > 1 ? draw_points(stream(kChoiceUse, first * effort.paths)) : UnitPoints{};
  Sight sight;
  PathStarts starts;
  for (size_t i = 0; i < samples.size(); ++i) {
    const size_t ray = (first + i) * rays;
    if (i == 0 || ray % kLanes == 0) {
      // A coherent packet is always traced whole, so that no sample depends on which others were asked for.
      const LaneMask wanted = rays > 1 ? first_lanes(kLanes) : first_lanes(samples.size()) << ray % kLanes;
      look(world, x, y, stream(kSightUse, ray), wanted, rays > 1 ? Bundle::kCoherent : Bundle::kScattered,
           sight);
    }
    samples[i] = {};
    add_sight(world, sight, first_lanes(rays) << ray % kLanes, samples[i]);
    for (size_t own = 0; own < effort.paths; ++own) {
      const size_t path = ((first + i) * effort.paths + own) % kLanes;
      const LaneMask candidates = first_lanes(rays_per_path) << (ray + own * rays_per_path) % kLanes;
      starts.pick(path, sight, candidates & sight.met.any, dice.u[path], 1.0f / static_cast<float>(rays));
    }
  }
  if (world.stage.scene.image.shading == Shading::kClassic || starts.lanes == 0) return;
  Colors light;
  follow_paths(world, starts.surfaces, starts.lanes, stream(kPathUse, first * effort.paths), light);
  const size_t first_path = first * effort.paths % kLanes;
  for (const size_t path : EachLane{starts.lanes}) {
    samples[(path - first_path) >> std::countr_zero(effort.paths)].radiance +=
        light[path] * starts.weight[path];
  }
}

}  // namespace

void sample_pixel(const World& world, int x, int y, int first, std::span<Sample> samples) {
  const FlushDenormals flush;
  const Sampler pixel{
      mix(world.stage.scene.image.seed, static_cast<std::uint64_t>(y) << 32 | static_cast<std::uint64_t>(x))};
  const Effort effort = effort_for(world, x, y, pixel);
  const size_t run = kLanes / effort.paths;
  for (size_t done = 0; done < samples.size();) {
    const size_t at = static_cast<size_t>(first) + done;
    const size_t count = std::min(run - at % run, samples.size() - done);
    sample_run(world, x, y, pixel, effort, at, samples.subspan(done, count));
    done += count;
  }
}

}  // namespace frond
