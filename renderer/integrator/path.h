// The path tracer.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// Follows the batch's camera rays to their ends, and adds what they find to its camera samples.
void trace_paths(const World& world, Batch& batch);

// By the integrator that the scene asks for.
void integrate(const World& world, Batch& batch);

}  // namespace frond
