// An attractor as grids of packed beads, for when there are too many to store one by one.
#pragma once

#include <optional>

#include "scene/fractal/survey.h"
#include "scene/graph/bead_grid.h"
#include "scene/graph/graph.h"
#include "scene/lod/requirements.h"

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
std::optional<Packing> pack_flat(const Survey& survey, double diameter, double most_bytes);

// With beads that are so many pixels, and cells, wide. Also nothing if that is too much work for the size of
// the picture.
std::optional<Packing> pack_solid(const Survey& survey, const LodRequirements& lod, double pixels,
                                  double cells, double most_bytes);

// Returns the way to them.
Instance store_grids(std::vector<PlacedGrid> grids, Shape shape, Graph& graph);

}  // namespace frond
