// For every cell of a grid, the nearest that is marked: a table makes each of the search's many look-ups one
// step, where a tree would take dozens.
#pragma once

#include "scene/fit/plane.h"

namespace frond::fit {

using Cell = Imath::V2s;

// By Danielsson's sweeps, which are right to a fraction of a cell. A distance is measured after `metric`.
// There must be a mark.
Grid<Cell> nearest_cells(const Mask& marks, const Map2& metric = {});

// The marked cells that have an unmarked one at a side.
Mask outline_of(const Mask& marks);

}  // namespace frond::fit
