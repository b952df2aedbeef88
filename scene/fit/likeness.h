// How like the target a code's attractor is.
#pragma once

#include "scene/fit/drawing.h"

namespace frond::fit {

struct Likeness {
  // F-scores: a pixel counts if the other set has one within a pixel of it, in its row, column or diagonal.
  double shape = 0;
  double outline = 0;
  double hausdorff = 0;  // in pixels
  double loss = 1;       // smooth, from 0 to 1
};

struct Fitted {
  Maps maps;
  Likeness likeness;
};

Likeness likeness_of(const Target& target, const Drawing& drawing);

// The Hausdorff distance between the shape and the union of its copies, in pixels.
double collage_distance(const Target& target, const Maps& maps);

}  // namespace frond::fit
