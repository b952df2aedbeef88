// The passes of one image: how large each is, when to save, and when to stop.
#pragma once

#include "renderer/driver/pass.h"
#include "renderer/driver/reporter.h"

namespace frond {

// The functions may be called from any thread, except `save`, which is called while the film is at rest.
struct Schedule {
  int samples = 0;
  std::optional<double> noise;
  SampleCounts held;              // by a resumed film
  std::function<double()> clock;  // in seconds
  double deadline = kInfinity;    // by that clock
  std::function<void()> save;     // optional
  double save_interval = kInfinity;
  std::function<bool()> interrupted = [] { return false; };
};

enum class Ending { kFinished, kOutOfTime, kInterrupted };

struct Outcome {
  Ending ending = Ending::kFinished;
  int samples = 0;  // of the last whole pass
};

// Only an interruption leaves the film uneven: a pass that would miss the deadline is not begun, and every
// pixel gets a sample however short the time.
Outcome render_passes(Film& film, const PixelSampler& sampler, const Schedule& schedule, Reporter& reporter);

}  // namespace frond
