// Finds affine maps whose attractor looks like a given shape.
#pragma once

#include <functional>
#include <optional>

#include "scene/fit/refine.h"

namespace frond::fit {

struct FitSettings {
  std::optional<int> maps;
  std::uint64_t seed = 0;
  // Asked after each round, with the best so far, and the size of the pixels that it was scored on. Given the
  // same answers, the search repeats exactly on any threads.
  std::function<bool(int rounds, const Fitted& best, double pixel)> keep_going;
  StopTest must_stop = never_stop;    // cuts a round of the search short
  StopTest must_finish = never_stop;  // cuts short the refinement that follows the search
};

struct FitResult {
  Target target;  // at the size that it was scored
  Fitted fitted;  // in the target's frame
  int rounds = 0;
};

FitResult fit_code(const Mask& picture, const FitSettings& settings);

}  // namespace frond::fit
