// Turns a pixel's samples into batches of camera rays.
#include "renderer/integrator/path.h"
#include "renderer/integrator/primary.h"
#include "renderer/platform/cpu.h"
#include "scene/base/random.h"

namespace frond {
namespace {

// Enough to keep the lanes full as paths end, and few enough to stay in the cache.
constexpr size_t kPathsPerBatch = 4 * kLanes;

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
  const SplitCounts split = world.splits.at(world, x, y);
  Batch batch;
  batch.paths.reserve(2 * kPathsPerBatch);
  batch.camera_samples.reserve(kPathsPerBatch);

  // A coherent packet is always traced whole, so that no sample depends on which others were asked for.
  const size_t rays = split.camera_rays;
  const size_t packet = split.coherence == Coherence::kCoherent ? kLanes : 1;
  const size_t per_batch = std::max(kPathsPerBatch * rays / std::max<size_t>(rays, split.paths), kLanes);
  const size_t begin = static_cast<size_t>(first) * rays;
  const size_t end = begin + samples.size() * rays;
  for (size_t start = begin / packet * packet; start < end; start += per_batch) {
    const size_t stop = std::min(end, start + per_batch);
    const size_t whole = (stop - start + packet - 1) / packet * packet;
    batch.wanted = {std::max(begin, start) - start, stop - start};
    batch.paths.clear();
    batch.camera_samples.clear();
    add_camera_rays(world, {x, y}, {static_cast<std::uint32_t>(seeds), static_cast<std::uint32_t>(start)},
                    whole, batch);
    integrate(world, split, batch);
    for (size_t ray = std::max(begin, start); ray < stop; ray += rays)
      samples[(ray - begin) / rays] = mean_of(std::span(batch.camera_samples).subspan(ray - start, rays));
  }
}

}  // namespace frond
