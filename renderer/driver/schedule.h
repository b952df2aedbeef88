// The passes of one image: how large each is, when to save, and when to stop.
#pragma once

#include "renderer/driver/pass.h"
#include "renderer/driver/reporter.h"
#include "renderer/platform/stopwatch.h"

namespace frond {

// The functions may be called from any thread, except `save` and `preview`, which are called while no thread
// writes to the film.
struct Schedule {
  int samples = 0;
  std::optional<double> noise;
  int step = 0;       // as in a Pass
  SampleCounts held;  // by a resumed film
  std::function<double()> clock = [started = Stopwatch()] { return started.seconds(); };
  double deadline = kInfinity;  // in seconds, by that clock
  std::function<void()> save;   // optional
  double save_interval = kInfinity;
  std::function<bool()> interrupted = [] { return false; };
  std::function<void(Film shown, int samples)> preview;  // optional: gets a copy after each pass but the last
};

enum class Ending { kFinished, kOutOfTime, kInterrupted };

struct Outcome {
  Ending ending = Ending::kFinished;
  int samples = 0;    // of the last whole pass
  double traced = 0;  // the samples of all pixels, less those that a resumed film held
  double denoise_seconds = 0;
};

// Only an interruption leaves the film uneven: a pass that would miss the deadline is not begun, and every
// pixel gets a sample however short the time.
Outcome render_passes(Film& film, const PixelSampler& sampler, const Schedule& schedule, Reporter& reporter);

}  // namespace frond
