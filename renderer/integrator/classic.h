// The shading of Wang Xingyuan and Liu Bo: no cosine, no bounce, and an ambient light that nothing blocks.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// Adds what the batch's camera rays see to its camera samples.
void shade_classic(const World& world, Batch& batch);

}  // namespace frond
