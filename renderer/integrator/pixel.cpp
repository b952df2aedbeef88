// Turns a pixel's samples into a batch of camera rays, and decides how many rays each sample gets.
#include "renderer/integrator/classic.h"
#include "renderer/integrator/path.h"
#include "renderer/integrator/primary.h"
#include "renderer/platform/cpu.h"
#include "scene/base/random.h"

namespace frond {
namespace {

// Enough to keep the lanes full as paths end, and few enough to stay in the cache.
constexpr size_t kRaysPerBatch = 2 * kLanes;

void integrate(const World& world, int x, int y, SampleId first, size_t count, const SplitCounts& split,
               Batch& batch) {
  batch.paths.clear();
  batch.camera_samples.clear();
  add_camera_rays(world, x, y, first, count, batch);
  if (world.scene().image.shading == Shading::kClassic) return shade_classic(world, batch);
  trace_paths(world, split, batch);
}

// Noise gathers where a pixel spans leaves or shadows, and where only bounced light arrives. The probe's own
// rays never reach the picture, so what it decides cannot bias it. It also sets the batch's coherence.
SplitCounts probe_pixel(const World& world, int x, int y, std::uint32_t seed, Batch& batch) {
  constexpr size_t kProbes = 8;
  if (world.camera.filter == Filter::kNone && world.camera.aperture == 0) return {};
  batch.coherence = Coherence::kCoherent;
  integrate(world, x, y, {seed}, kProbes, {.paths_per_ray = 0}, batch);
  Imath::Box3f seen;
  bool hit = false, hit_object = false, lit = false;
  for (const CameraSample& probe : batch.camera_samples) {
    seen.extendBy(probe.sample.radiance);
    hit = hit || probe.hit;
    hit_object = hit_object || probe.hit_object;
    lit = lit || probe.lit;
  }
  batch.coherence = hit_object ? Coherence::kCoherent : Coherence::kIncoherent;
  const bool varied = max_component(seen.size()) > 0.15f * max_component(seen.max);
  if (hit && !lit) return varied ? SplitCounts{4, 1, 0.25f} : SplitCounts{1, 4, 0.25f};
  if (varied) return {4, 1};
  return {1, hit_object ? 2u : 1u};
}

Sample mean_of(std::span<const CameraSample> rays) {
  const float weight = 1 / static_cast<float>(rays.size());
  Sample mean{.alpha = 0};
  float hits = 0;
  for (const CameraSample& ray : rays) {
    mean.radiance += ray.sample.radiance * weight;
    mean.alpha += ray.sample.alpha * weight;
    mean.albedo += ray.sample.albedo * weight;
    mean.normal += ray.sample.normal * weight;
    mean.depth += ray.sample.depth;
    hits += ray.hit ? 1 : 0;
  }
  if (hits > 1) mean.depth /= hits;
  return mean;
}

}  // namespace

void sample_pixel(const World& world, int x, int y, int first, std::span<Sample> samples) {
  const FlushDenormals flush;
  const std::uint64_t seeds =
      mix(world.scene().image.seed, static_cast<std::uint64_t>(y) << 32 | static_cast<std::uint64_t>(x));
  Batch batch;
  batch.paths.reserve(4 * kRaysPerBatch);
  batch.camera_samples.reserve(kRaysPerBatch);
  const SplitCounts split = probe_pixel(world, x, y, static_cast<std::uint32_t>(seeds >> 32), batch);

  // A coherent packet is always traced whole, so that no sample depends on which others were asked for.
  const size_t rays = split.camera_rays;
  const size_t packet = batch.coherence == Coherence::kCoherent ? kLanes : 1;
  const size_t begin = static_cast<size_t>(first) * rays;
  const size_t end = begin + samples.size() * rays;
  for (size_t start = begin / packet * packet; start < end; start += kRaysPerBatch) {
    const size_t stop = std::min(end, start + kRaysPerBatch);
    const size_t whole = (stop - start + packet - 1) / packet * packet;
    batch.wanted = {std::max(begin, start) - start, stop - start};
    integrate(world, x, y, {static_cast<std::uint32_t>(seeds), static_cast<std::uint32_t>(start)}, whole,
              split, batch);
    for (size_t ray = std::max(begin, start); ray < stop; ray += rays)
      samples[(ray - begin) / rays] = mean_of(std::span(batch.camera_samples).subspan(ray - start, rays));
  }
}

}  // namespace frond
