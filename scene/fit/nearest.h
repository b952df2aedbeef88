// For every cell of a grid, the nearest that is marked: a table makes each of the search's many look-ups one
// step, where a tree would take dozens.
#pragma once

#include "scene/fit/plane.h"

namespace frond::fit {

using Cell = Imath::V2s;

// The nearest marked cell to each, by Danielsson's distance transform, which is right to a fraction of a
// cell. Distances are measured after `metric`. There must be a mark.
Grid<Cell> nearest_cells(const Mask& marks, const Map2& metric = {});

// The same for a few look-ups: quick to make, and each takes as many steps as its answer is far.
class NearestMark {
 public:
  explicit NearestMark(const Mask& marks);

  Imath::V2i operator()(const Imath::V2i& cell) const;

 private:
  Grid<std::int16_t> rises_;  // to the nearest mark of the same column
};

// The marked cells that have an unmarked one at a side.
Mask outline_of(const Mask& marks);

// The sets of marked cells that touch at a side or a corner.
std::vector<std::vector<Imath::V2i>> parts_of(Mask marks);

// The box around the marked cells.
Imath::Box2i box_of(const Mask& marks);

// The morphological closing: it fills gaps that are up to 2 * `reach` cells wide.
Mask closed(const Mask& marks, float reach);

}  // namespace frond::fit
