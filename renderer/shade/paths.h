// The path aggregate, from the first surface on. Sixteen paths go in step.
#pragma once

#include "renderer/shade/lighting.h"

namespace frond {

// Sets `light` to all that the surfaces reflect but what sample_lights finds at them. Uses up `surfaces`.
// A path that carries less than the share `roulette_below` of the light plays Russian roulette.
void follow_paths(const World& world, Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                  float roulette_below, Colors& light);

}  // namespace frond
