// A code's attractor, drawn on the target's pixels and compared with it.
#pragma once

#include "scene/fit/target.h"

namespace frond::fit {

// Exact points of the attractor, each the image of an earlier one.
struct Drawing {
  struct Dot {
    Point2 point;
    std::uint32_t source = 0;  // a fixed point is its own
    std::uint32_t map = 0;
  };

  std::vector<Dot> dots;
  Mask mask;
  Grid<std::uint32_t> dot_at;         // for each pixel of the mask
  std::vector<std::uint32_t> strays;  // dots that fall off the mask; they are not followed further
};

// With up to `fineness` dots along a pixel.
Drawing draw_attractor(const Target& target, const Maps& maps, int fineness);

struct Likeness {
  // F-scores: a pixel counts if the other set has one within a pixel of it, in its row, column or diagonal.
  double shape = 0;
  double outline = 0;
  double hausdorff = 0;  // in pixels
  double loss = 1;       // smooth, from 0 to 1
};

Likeness likeness_of(const Target& target, const Drawing& drawing);

struct Fitted {
  Maps maps;
  Likeness likeness;
};

// The collage's best is not the attractor's. This moves all the maps at once, by Gauss-Newton steps through
// the words of the dots.
Fitted refined(const Target& target, Maps maps, int steps, int fineness);

// The Hausdorff distance between the shape and the union of its copies, in pixels.
double collage_distance(const Target& target, const Maps& maps);

}  // namespace frond::fit
