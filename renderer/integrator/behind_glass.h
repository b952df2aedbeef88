// What the layers of an image show of the things behind glass.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// For camera rays that end on smooth glass: replaces their albedo with that of what lies behind it. Each
// takes the likelier way at every face, since a denoiser would keep the noise of a random choice.
void record_albedo_behind_glass(const World& world, Batch& batch);

// For paths that have met only glass, and have escaped: lets a transparent background through.
void let_background_through(const World& world, Batch& batch);

}  // namespace frond
