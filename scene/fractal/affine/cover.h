// The fixed-point method: exact points of the attractor, one to a cell, until no new cell is reached.
#pragma once

#include "scene/fractal/ifs/attractor.h"
#include "scene/fractal/ifs/words.h"

namespace frond {

// A word, with the state that it leads out to.
struct Move {
  Word word;
  size_t outer = 0;
};

// The moves that apply to the points of each state. Only one point of a cell goes on, so a word of ratio r
// can leave gaps of 1 / (1 - r) cells: hence words that shrink well, in place of single maps.
std::vector<std::vector<Move>> moves_by_inner_state(const System& system, size_t budget,
                                                    std::uint32_t addresses);

// How many cells an attractor takes, extrapolated from two coarse covers.
struct CellCount {
  double cell = 1;
  double count = 1;
  double dimension = 0;

  double at(double other_cell) const { return std::max(1.0, count * std::pow(cell / other_cell, dimension)); }
};

CellCount count_cells(const Attractor& attractor);

struct Cover {
  std::vector<std::vector<Point>> points;  // from each state; of a Julia set, only from the first
  double gap = 0;                          // no point of the attractor is farther from them; may be infinite
};

// `expected` is roughly the number of cells, which decides how much work each one gets. `addresses` is
// N^length, for the length of address that the points should carry.
Cover cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses);

}  // namespace frond
