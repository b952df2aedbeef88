// The path tracer.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// Where a pixel's rays are spent. The counts are powers of two.
struct SplitCounts {
  size_t camera_rays = 1;    // for each sample
  size_t paths_per_ray = 1;  // from its first vertex on; zero for the light that arrives there directly
  float roulette_threshold = 0.5f;
};

// Follows the batch's camera rays to their ends, and adds what they find to its camera samples.
void trace_paths(const World& world, const SplitCounts& split, Batch& batch);

}  // namespace frond
