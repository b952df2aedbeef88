// The maps that give the best collage do not give the best attractor. This tunes them all against the
// attractor itself, by Gauss-Newton steps that follow each dot back through the maps that made it.
#pragma once

#include <functional>

#include "scene/fit/likeness.h"

namespace frond::fit {

// Whether time has run out. It is asked often, on any thread.
using StopTest = std::function<bool()>;
inline bool never_stop() { return false; }

// The best maps found in up to `steps` steps. It stops sooner once they no longer help, or time is out.
Fitted refined(const Target& target, Maps maps, int steps, int fineness,
               const StopTest& must_stop = never_stop);

}  // namespace frond::fit
