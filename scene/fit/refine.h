// The collage's best is not the attractor's. This moves all the maps at once, by Gauss-Newton steps through
// the words of the attractor's dots.
#pragma once

#include "scene/fit/likeness.h"

namespace frond::fit {

// It stops sooner once the steps no longer help.
Fitted refined(const Target& target, Maps maps, int steps, int fineness);

}  // namespace frond::fit
