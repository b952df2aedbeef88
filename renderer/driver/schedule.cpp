#include "renderer/driver/schedule.h"

#include <algorithm>
#include <atomic>
#include <mutex>

namespace frond {
namespace {

constexpr int kLargestPass = 64;
constexpr int kLargestPreviewPass = 16;
constexpr double kLongestWatchedPass = 10;  // seconds; bounds how uneven an interrupted film is

class Scheduler {
 public:
  Scheduler(Film& film, const PixelSampler& sampler, const Schedule& schedule, Reporter& reporter)
      : film_(film), sampler_(sampler), schedule_(schedule), reporter_(reporter) {}

  Outcome run() {
    // An interrupted run left some tiles a pass ahead of the rest.
    if (schedule_.held.most > 0 && !advance_to(schedule_.held.most)) return {Ending::kInterrupted, reached_};
    seconds_per_sample_ = 0;  // that pass was partly done, so it says nothing of the pace
    while (reached_ < schedule_.samples) {
      const int target = std::min(schedule_.samples, next_target());
      if (target == reached_) return {Ending::kOutOfTime, reached_};
      if (!advance_to(target)) return {Ending::kInterrupted, reached_};
      if (schedule_.preview && reached_ < schedule_.samples) schedule_.preview(film_, reached_);
    }
    return {Ending::kFinished, reached_};
  }

 private:
  // The count after that many more samples, rounded down to a whole group.
  int aligned_after(int samples) const {
    return (reached_ + std::max(samples, kSampleGroup)) / kSampleGroup * kSampleGroup;
  }

  // The samples that fit in that time, at the pace of the last pass.
  int affordable(double seconds) const {
    return static_cast<int>(std::clamp(seconds / seconds_per_sample_, 0.0, 1.0 * kLargestPass));
  }

  int next_target() const {
    if (schedule_.preview) return aligned_after(std::min(reached_, kLargestPreviewPass));
    const bool timed = schedule_.deadline < kInfinity;
    if (!timed && !schedule_.save) return aligned_after(kLargestPass);
    const double left = schedule_.deadline - schedule_.clock();
    if (left <= 0 && reached_ > 0) return reached_;
    if (seconds_per_sample_ <= 0) return timed ? reached_ + 1 : aligned_after(kSampleGroup);
    // Taking half of the time left each time allows for a pace that changes.
    const int size = std::min(reached_, affordable(std::min(left / 2, kLongestWatchedPass)));
    return std::min(aligned_after(size), reached_ + affordable(left));
  }

  bool save_is_due() const {
    return schedule_.save && schedule_.clock() - last_save_ >= schedule_.save_interval;
  }

  void report(double samples) {
    const std::unique_lock lock(reporting_, std::try_to_lock);
    if (!lock || samples <= shown_) return;
    shown_ = samples;
    const double elapsed = schedule_.clock() - start_;
    const double by_samples = elapsed * (schedule_.samples - samples) / (samples - first_);
    const double by_clock = std::max(0.0, schedule_.deadline - start_ - elapsed);
    if (by_samples <= by_clock) {
      reporter_.progress(samples / schedule_.samples, by_samples);
    } else {
      reporter_.progress(elapsed / (elapsed + by_clock), by_clock);
    }
  }

  // Runs one pass, to that many samples, and saves whenever that is due. False if interrupted.
  bool advance_to(int target) {
    const double began = schedule_.clock();
    double done_before_save = 0;
    std::atomic<double> done = 0;
    const Pass pass{target,
                    schedule_.noise,
                    [&](double share) {
                      done = share;
                      report(reached_ + (target - reached_) * share);
                      // A pass restarts after a save. It must get beyond the tiles that were done before it
                      // may stop for another.
                      return !schedule_.interrupted() && (share <= done_before_save || !save_is_due());
                    },
                    &noise_map_,
                    reached_,
                    schedule_.step};
    for (bool whole = false; !whole;) {
      if (schedule_.interrupted()) return false;
      if (save_is_due()) {
        schedule_.save();
        last_save_ = schedule_.clock();
      }
      whole = render_pass(film_, sampler_, pass);
      done_before_save = done;
    }
    seconds_per_sample_ = (schedule_.clock() - began) / std::max(1, target - reached_);
    reached_ = target;
    return true;
  }

  Film& film_;
  const PixelSampler& sampler_;
  const Schedule& schedule_;
  Reporter& reporter_;
  NoiseMap noise_map_{film_.layout()};
  // The samples that a resumed film starts from. With adaptive sampling the least count may be that of a
  // pixel that has converged, so it is bounded by the most.
  const int first_ = std::max(schedule_.held.least, schedule_.held.most - kLargestPass);
  const double start_ = schedule_.clock();
  int reached_ = first_;
  double last_save_ = start_;
  double seconds_per_sample_ = 0;
  std::mutex reporting_;
  double shown_ = first_;
};

}  // namespace

Outcome render_passes(Film& film, const PixelSampler& sampler, const Schedule& schedule, Reporter& reporter) {
  return Scheduler(film, sampler, schedule, reporter).run();
}

}  // namespace frond
