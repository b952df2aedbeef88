// A Julia set, found cell by cell, since its two maps hardly reach some parts of it.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "scene/fractal/ifs/orbit.h"

namespace frond {

struct JuliaGrid {
  std::function<double(const Box&)> widest;  // how wide a cell in that box may be; called from many threads
  double unit = 1;                           // every cell is this wide, times a power of two
  size_t most_cells = std::numeric_limits<size_t>::max();
};

struct JuliaCell {
  Point point;        // in the cell, and within a fraction of it from the set
  double widest = 0;  // what the grid allowed there
};

// Every cell that the set meets, or nothing if there are too many. `addresses` is 2^length, for the length of
// address that the points should carry.
std::optional<std::vector<JuliaCell>> julia_cells(const System& system, const JuliaGrid& grid,
                                                  std::uint32_t addresses);

}  // namespace frond
