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
  Batcher(const World& world, const CausticPass* caustics)
      : world_(world), loan_(world.batches), batch_((*loan_).cleared(world.scene().image.clamp)) {
    batch_.caustics = caustics;
  }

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

void sample_runs(const World& world, std::span<const PixelRun> runs, Splitting splitting,
                 const CausticPass* caustics) {
  const FlushDenormals flush;
  Batcher batcher(world, caustics);
  for (const Coherence coherence : {Coherence::kCoherent, Coherence::kIncoherent}) {
    for (const PixelRun& run : runs) {
      const SplitCounts split =
          splitting == Splitting::kNone ? SplitCounts{} : world.splits.at(world, run.x, run.y);
      if (split.coherence == coherence) batcher.add(run, split);
    }
  }
  batcher.flush();
  for (const PixelRun& run : caustics ? runs : std::span<const PixelRun>()) add_splats(world, *caustics, run);
}

}  // namespace

void sample_pixels(const World& world, std::span<const PixelRun> runs, Splitting splitting) {
  const int length = splitting == Splitting::kNone ? 0 : samples_per_pass(world);
  if (length == 0 || runs.empty()) return sample_runs(world, runs, splitting, nullptr);
  const auto end_of = [](const PixelRun& run) { return run.first + static_cast<int>(run.samples.size()); };
  const int end = end_of(*std::ranges::max_element(runs, {}, end_of));
  std::vector<PixelRun> parts;
  for (int pass = std::ranges::min_element(runs, {}, &PixelRun::first)->first / length; pass * length < end;
       ++pass) {
    parts.clear();
    for (const PixelRun& run : runs) {
      const int from = std::max(run.first, pass * length), to = std::min(end_of(run), (pass + 1) * length);
      if (from < to)
        parts.push_back(
            {run.x, run.y, from,
             run.samples.subspan(static_cast<size_t>(from - run.first), static_cast<size_t>(to - from))});
    }
    if (!parts.empty()) sample_runs(world, parts, splitting, world.caustic_passes.at(world, pass).get());
  }
}

}  // namespace frond
