// One shrunken copy of the shape in a collage. It should stay inside the shape, and cover what the others
// leave.
#pragma once

#include <span>

#include "scene/fit/target.h"

namespace frond::fit {

// What a miss of that distance costs: from 0 to 1, and a half at `blur`.
inline float miss_cost(float distance, float blur) {
  return distance * distance / (distance * distance + blur * blur);
}

// The target, with the tables that find the nearest point of any affine copy of it.
class Pattern {
 public:
  explicit Pattern(const Target& own);

  const Target& target;
  std::vector<Point2> probes;  // where a collage is judged: on the outline, and inside
  Maps near_symmetries;        // a copy is easily mistaken for itself after one of these

 private:
  friend class CopyFinder;
  float table_reach_;
  // A map that stretches unevenly changes which point is nearest, so there is a table for each such stretch.
  std::vector<Grid<Cell>> tables_;
};

class CopyFinder {
 public:
  CopyFinder(const Pattern& pattern, const Map2& map);

  // The point of the shape whose image is nearest, and its distance, less an allowance for the size of a
  // pixel.
  std::pair<Point2, float> operator()(const Point2& point) const;

 private:
  const Pattern& pattern_;
  Map2 map_, to_axes_, from_axes_;
  const Grid<Cell>* table_;
};

// A probe that the copy should cover, and what it costs if the copy comes no nearer than the others do.
struct Uncovered {
  Point2 point;
  float cost;
};

// How a collage is judged.
struct Strictness {
  float blur = 1.5f;       // in pixels
  float spill = 3;         // the weight of what lies outside the shape, against what is left uncovered
  float most_area = 0.8f;  // of a copy. A large one covers nearly any symmetric shape, and says little
};

struct CopyTrial {
  std::span<const Uncovered> uncovered;
  float probe_share = 0;  // the share of all the probes that one Uncovered stands for
  size_t spill_points = 0;
  Strictness strictness;
};

// The cost of what the copy spills, as a share of the probes.
float spill_of(const Pattern& pattern, const Map2& map, size_t points, const Strictness& strictness);

// By how much the copy lowers the collage's cost.
float gain_of(const Pattern& pattern, const Map2& map, const CopyTrial& trial);

// Iterative closest points: each of `steps` matches nearest points both ways, and takes a Gauss-Newton step.
// The blur falls from `first_blur` to the trial's.
Map2 settled(const Pattern& pattern, Map2 map, const CopyTrial& trial, float first_blur, int steps);

}  // namespace frond::fit
