// Beads for a film in which an object's size in the picture changes. Their places do not depend on the view:
// it only sets their size, and how many of them show. So a bead stays where it is from frame to frame.
//
// The places come from a ladder of ever finer grids. Each rung adds a point to each cell that the attractor
// meets, unless a coarser rung has put one there. Each point grows from nothing at a pixel size of its own.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

inline constexpr double kRungsPerOctave = 2;

// The width of the cells of that rung. Those of rung 0 are as wide as the attractor.
inline double cell_of_rung(const Attractor& attractor, double rung) {
  return 2 * attractor.ball.radius * std::exp2(-rung / kRungsPerOctave);
}

// All of it is in the attractor's own space.
struct Rung {
  int number = 0;
  double cell = 0;
  std::function<bool(const Ball&)> is_needed;  // anywhere in that ball; safe to call from many threads
  std::function<void(const Point&)> add;
};

struct RungSource {
  // Adds points in all the cells that the attractor meets, where the rung is needed. Neither the points nor
  // their order may depend on where else it is needed. Returns how far the attractor may be from them, or
  // nothing if that is too much work.
  std::function<Slack(const Rung&)> find;
  // If the points are only near the attractor: for how many rungs they are near enough.
  int lifetime = 1000;
  bool may_give_up = false;  // where the beads would have to be much larger than asked
};

// If there are too many beads they are made larger, by a factor that changes smoothly with the view.
Slack add_anchored(const LeafRequest& request, const RungSource& source, LeafSink& sink);

// The same, from a fixed list of points of the attractor.
Slack add_anchored(const LeafRequest& request, std::span<const Point> points, LeafSink& sink);

}  // namespace frond
