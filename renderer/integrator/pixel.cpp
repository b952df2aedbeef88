// Turns a pixel's samples into batches of camera rays.
#include "renderer/integrator/path.h"
#include "renderer/integrator/primary.h"
#include "scene/base/cpu.h"
#include "scene/base/random.h"

namespace frond {
namespace {

// Enough to keep the lanes full as paths end, and few enough to stay in the cache.
constexpr size_t kPathsPerBatch = 16 * kLanes;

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

// Gathers the camera rays of many pixels, and traces them whenever they make a batch.
class Batcher {
 public:
  explicit Batcher(const World& world)
      : world_(world), loan_(world.batches), batch_((*loan_).cleared(world.scene().image.clamp)) {}

  void add(const PixelRun& run, const SplitCounts& split) {
    if (split.coherence != batch_.coherence) flush();
    batch_.coherence = split.coherence;
    const auto seed =
        static_cast<std::uint32_t>(mix(world_.scene().image.seed, static_cast<std::uint64_t>(run.y) << 32 |
                                                                      static_cast<std::uint64_t>(run.x)));
    // A coherent packet is always traced whole, so that no sample depends on which others were asked for.
    const size_t rays = split.camera_rays;
    const size_t packet = split.coherence == Coherence::kCoherent ? kLanes : 1;
    const size_t begin = static_cast<size_t>(run.first) * rays;
    const size_t end = begin + run.samples.size() * rays;
    for (size_t start = begin / packet * packet, stop = 0; start < end; start = stop) {
      stop = std::min(start + std::max(rays, kLanes), (end + packet - 1) / packet * packet);
      const size_t slot = batch_.camera_samples.size();
      add_camera_rays({run.x, run.y}, {seed, static_cast<std::uint32_t>(start)}, stop - start, split, batch_);
      for (size_t ray = start; ray < stop && (start < begin || stop > end); ++ray) {
        const size_t own = slot + ray - start;
        if (ray < begin || ray >= end) batch_.packets[own / kLanes].fillers |= lane_bit(own % kLanes);
      }
      Sample* sample = &run.samples[(std::max(begin, start) - begin) / rays];
      for (size_t ray = std::max(begin, start); ray < std::min(stop, end); ray += rays) {
        due_.emplace_back(sample++, slot + ray - start);
        paths_ += std::max<size_t>(rays, split.paths);
      }
      if (paths_ >= kPathsPerBatch) flush();
    }
  }

  void flush() {
    shoot_camera_rays(world_, batch_);
    integrate(world_, batch_);
    const std::span<const CameraSample> rays = batch_.camera_samples;
    for (const auto& [sample, slot] : due_)
      *sample = mean_of(rays.subspan(slot, rays[slot].split.camera_rays));
    batch_.size = 0;
    batch_.camera_samples.clear();
    due_.clear();
    paths_ = 0;
  }

 private:
  const World& world_;
  Pool<Batch>::Loan loan_;
  Batch& batch_;
  std::vector<std::pair<Sample*, size_t>> due_;  // with the slot of its first camera ray
  size_t paths_ = 0;
};

}  // namespace

void sample_pixels(const World& world, std::span<const PixelRun> runs, Splitting splitting) {
  const FlushDenormals flush;
  Batcher batcher(world);
  for (const Coherence coherence : {Coherence::kCoherent, Coherence::kIncoherent}) {
    for (const PixelRun& run : runs) {
      const SplitCounts split =
          splitting == Splitting::kNone ? SplitCounts{} : world.splits.at(world, run.x, run.y);
      if (split.coherence == coherence) batcher.add(run, split);
    }
  }
  batcher.flush();
}

}  // namespace frond
