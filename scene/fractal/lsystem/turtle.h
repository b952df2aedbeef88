// Rewriting and drawing in one pass, depth first. A module with the same parameters and rewritings to go, met
// in the same state, draws the same part and moves the turtle in the same way, so it is followed only once.
#pragma once

#include "scene/fractal/lsystem/lsystem.h"

namespace frond {

struct TurtleDrawing {
  Assembly assembly;
  // Of the first copy.
  double segments = 0;
  double length = 0;
  double effort = 0;  // as a share of the limits
  std::vector<std::string> notes;
};

// `width` is the one that the turtle starts with. Throws TooDeep.
TurtleDrawing draw(const LSystem& system, int depth, double width, size_t copies);

}  // namespace frond
