// The fixed-point method: exact points of the attractor, one to a cell, until no new cell is reached.
#pragma once

#include "scene/ifs/attractor.h"
#include "scene/ifs/orbit.h"

namespace frond {

// How many cells an attractor takes, extrapolated from two coarse covers.
struct CellCount {
  double cell = 1;
  double count = 1;
  double dimension = 0;

  double at(double other_cell) const { return std::max(1.0, count * std::pow(cell / other_cell, dimension)); }
};

CellCount count_cells(const Attractor& attractor);

struct Cover {
  std::vector<std::vector<Point>> points;  // from each state
  double gap = 0;                          // no point of the attractor is farther from them; may be infinite
};

// `expected` is roughly the number of cells, which decides how much work each one gets. `addresses` is
// N^length, for the length of address that the points should carry.
Cover cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses);

}  // namespace frond
