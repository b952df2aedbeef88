// Exact leaves made thick enough to see. Curves, dusts and sheets would fade as they got finer than a pixel.
#pragma once

#include <cmath>

#include "scene/fractal/survey.h"

namespace frond {

// A leaf is enlarged to the size of its piece plus a rim of constant width. Dividing the piece then changes
// little, so the picture does not jump where a change of the code adds a level.
struct Fattening {
  double weight = 0;  // 0 for a dense solid, up to 1 for a sparse or flat set
  double body = 1;    // the attractor's mean width, as a share of the generator's
  double rim = 0;     // twice the rim's width, over the size at which pieces become leaves
};

Fattening fattening_of(const Survey& survey);

// Sizes are rounded to levels, so that pieces can share nodes. A flight must not show the step between two.
inline double levels_per_octave(const Survey& survey) {
  return survey.options.dithers && !survey.spec.depth ? 16 : 4;
}

// The range of levels over which the pieces of one size are divided. Zero except in a flight.
double dither_of(const Survey& survey);

// The factor by which to enlarge the generator. `size` is the piece's, over that at which pieces become
// leaves.
inline double enlargement(const Fattening& fattening, double size) {
  return std::max(1.0, std::lerp(1.0, fattening.body + fattening.rim / size, fattening.weight));
}

}  // namespace frond
