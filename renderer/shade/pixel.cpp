// Turns rays into a pixel's samples, and decides how many rays each sample gets.
#include "renderer/shade/paths.h"
#include "renderer/shade/sight.h"

namespace frond {
namespace {

enum PixelUse : std::uint8_t { kProbeUse, kSightUse, kPathUse };

// For each sample. The counts are powers of two.
struct Effort {
  size_t camera_rays = 1;
  size_t paths = 1;  // at least one for each camera ray
  Coherence coherence = Coherence::kIncoherent;
  float roulette_below = 0.5f;
};

// Noise gathers where a pixel spans leaves or shadows, and where only bounced light arrives. The probe's own
// rays never reach the picture, so what it decides cannot bias it.
Effort effort_for(const World& world, int x, int y, const Sampler& pixel) {
  constexpr LaneMask kProbes = first_lanes(8);
  if (world.lens.filter == Filter::kNone && world.lens.aperture == 0) return {};
  Sight probe;
  look(world, x, y, pixel.fork(kProbeUse), kProbes, Coherence::kCoherent, probe);
  Imath::Box3f seen;
  for (const size_t lane : EachLane{kProbes}) seen.extendBy(probe.radiance[lane]);
  const bool varied = max_component(seen.size()) > 0.15f * max_component(seen.max);
  const Coherence coherence = probe.met.objects != 0 ? Coherence::kCoherent : Coherence::kIncoherent;
  if (probe.lit == 0 && probe.met.any != 0) return {varied ? 4u : 1u, 4, coherence, 0.25f};
  if (varied) return {4, 4, coherence};
  if (probe.met.objects != 0) return {1, 2, coherence};
  return {};
}

// The mean of `count` camera rays.
Sample sample_of(const World& world, const Sight& sight, LaneMask lanes, size_t count) {
  const float weight = 1 / static_cast<float>(count);
  Sample sample;
  float cover = 0;
  for (const size_t lane : EachLane{lanes}) {
    sample.radiance += sight.radiance[lane] * weight;
    cover += sight.clearness[lane] * weight;
  }
  if (world.surroundings.transparent) sample.alpha = cover;
  if (world.stage.scene.image.aovs == Aovs{}) return sample;
  const LaneMask met = lanes & sight.met.any;
  for (const size_t lane : EachLane{met}) {
    sample.albedo += sight.surfaces[lane].bsdf.color * weight;
    sample.normal += sight.surfaces[lane].bsdf.normal * weight;
    sample.depth += sight.distance[lane] / static_cast<float>(std::popcount(met));
  }
  return sample;
}

// The sequence of a use, for the sixteen that include the one with that number.
Sampler run_of(const Sampler& pixel, PixelUse use, size_t number) {
  return {pixel.fork(use).seed, static_cast<std::uint32_t>(number / kLanes * kLanes)};
}

// Adds the light of their paths to the samples from `first`, whose camera rays are all in `sight`.
void add_paths(const World& world, const Sampler& pixel, const Effort& effort, const Sight& sight,
               size_t first, std::span<Sample> samples) {
  const int per_sample = std::countr_zero(effort.paths);
  const int per_ray = per_sample - std::countr_zero(effort.camera_rays);
  const size_t begin = first << per_sample;
  const size_t end = (first + samples.size()) << per_sample;
  for (size_t run = begin / kLanes * kLanes; run < end; run += kLanes) {
    const auto ray_of = [&](size_t lane) { return ((run + lane) >> per_ray) % kLanes; };
    Surfaces starts;
    LaneMask lanes = 0;
    for (size_t lane = std::max(begin, run) - run; lane < std::min(kLanes, end - run); ++lane) {
      if ((sight.met.any & lane_bit(ray_of(lane))) == 0) continue;
      starts[lane] = sight.surfaces[ray_of(lane)];
      lanes |= lane_bit(lane);
    }
    Colors light;
    follow_paths(world, starts, lanes, run_of(pixel, kPathUse, run), effort.roulette_below, light);
    const float weight = 1 / static_cast<float>(effort.paths);
    for (const size_t lane : EachLane{lanes}) {
      samples[((run + lane) >> per_sample) - first].radiance +=
          light[lane] * (sight.clearness[ray_of(lane)] * weight);
    }
  }
}

// Fills the samples from `first`, whose camera rays must all lie in one aligned run of sixteen.
void sample_run(const World& world, int x, int y, const Sampler& pixel, const Effort& effort, size_t first,
                std::span<Sample> samples) {
  const size_t rays = effort.camera_rays;
  const size_t first_lane = first * rays % kLanes;
  // A coherent packet is always traced whole, so that no sample depends on which others were asked for.
  const LaneMask wanted = effort.coherence == Coherence::kCoherent
                              ? first_lanes(kLanes)
                              : first_lanes(samples.size() * rays) << first_lane;
  Sight sight;
  look(world, x, y, run_of(pixel, kSightUse, first * rays), wanted, effort.coherence, sight);
  for (size_t i = 0; i < samples.size(); ++i) {
    samples[i] = sample_of(world, sight, first_lanes(rays) << (first_lane + i * rays), rays);
  }
  if (world.stage.scene.image.shading == Shading::kPath && sight.met.any != 0) {
    add_paths(world, pixel, effort, sight, first, samples);
  }
}

}  // namespace

void sample_pixel(const World& world, int x, int y, int first, std::span<Sample> samples) {
  const FlushDenormals flush;
  const Sampler pixel{
      mix(world.stage.scene.image.seed, static_cast<std::uint64_t>(y) << 32 | static_cast<std::uint64_t>(x))};
  const Effort effort = effort_for(world, x, y, pixel);
  const size_t run = kLanes / effort.camera_rays;
  for (size_t done = 0; done < samples.size();) {
    const size_t at = static_cast<size_t>(first) + done;
    const size_t count = std::min(run - at % run, samples.size() - done);
    sample_run(world, x, y, pixel, effort, at, samples.subspan(done, count));
    done += count;
  }
}

}  // namespace frond
