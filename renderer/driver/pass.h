// One pass over a film's tiles, on all the threads of the caller's TBB arena.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "renderer/driver/adaptive.h"
#include "renderer/integrator/world.h"

namespace frond {

PixelSampler sampler_for(std::shared_ptr<const World> world);

struct Pass {
  int samples = 0;              // that each pixel has afterwards
  std::optional<double> noise;  // image.noise; the film must keep the variance
  // Optional. Called after each tile, from any thread, with the share of the pass that is done.
  // Returning false ends the pass early.
  std::function<bool(double done)> keep_going;
  // Optional. Kept from pass to pass of one film, it saves tracing the scout samples again.
  NoiseMap* noise_map = nullptr;
  int first = 0;  // the samples that earlier passes reached
  int step = 0;   // if not zero, every pixel reaches each multiple of this before any goes past it
};

// Returns whether the pass was finished. If not, some tiles are ahead of others, and a later pass goes on
// from there.
bool render_pass(Film& film, const PixelSampler& sampler, const Pass& pass);

}  // namespace frond
