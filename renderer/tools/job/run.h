// A job from start to end.
#pragma once

#include "renderer/tools/job/plan.h"

namespace frond {

struct JobStats {
  // In seconds.
  double read = 0;
  double build = 0;
  double render = 0;
  double denoise = 0;
  double write = 0;
  double samples = 0;  // traced by this run
  double leaves = 0;   // the most in any image
};

// Plans, checks, renders and writes. Throws InputError for bad input, and another exception for a failure or
// an interruption.
JobStats run_job(const Job& job, Reporter& reporter);

}  // namespace frond
