// The walk, compiled for several instruction sets. The best that the processor has is picked at run time.
#pragma once

#include <vector>

#include "renderer/geometry/tier.h"

namespace frond {

// Adds to each packet's `found` the rays that hit something behind the instance. With `hits`, one for each
// packet, it finds the nearest and lowers t_max to it; these hits are not yet finished. Without, any hit will
// do.
using Walk = void (*)(const TierInstance& root, std::span<Rays> packets, Coherence coherence, Hits* hits);

Walk best_walk();

// For every instruction set that this processor has, so that tests can compare them.
std::vector<Walk> supported_walks();

}  // namespace frond
