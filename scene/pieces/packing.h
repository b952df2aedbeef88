// An attractor as grids of packed beads, for when there are too many to store one by one.
#pragma once

#include <optional>

#include "scene/pieces/bead_grid.h"
#include "scene/pieces/demand.h"
#include "scene/pieces/plan.h"

namespace frond {

struct PlacedGrid {
  BeadGrid grid;
  Affine map;  // a similarity, into the scene
};

struct Packing {
  std::vector<PlacedGrid> grids;
  double error = 0;  // how far the beads and the attractor may be from each other
};

// Both give nothing where the beads would take more than `most_bytes`.

// With beads of one size. Also nothing for an attractor that is not flat, or for cubes on a slant.
std::optional<Packing> pack_flat(const Plan& plan, double diameter, double most_bytes);

// With beads that are so many pixels, and cells, wide. Also nothing if that is too much work for the size of
// the picture.
std::optional<Packing> pack_solid(const Plan& plan, const Demand& demand, double pixels, double cells,
                                  double most_bytes);

// Returns the way to them.
Instance store_grids(std::vector<PlacedGrid> grids, Shape shape, Graph& graph);

}  // namespace frond
