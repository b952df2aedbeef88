// An attractor as grids of packed beads, for when there are too many to store one by one.
#pragma once

#include <optional>

#include "scene/fractal/survey.h"
#include "scene/graph/bead_grid.h"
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

// Both functions give nothing if the beads would take more than `most_bytes`.

// Packs a flat attractor, in beads of one size. Nothing if it is not flat, or for cubes on a slanting plane.
std::optional<Packing> pack_flat(const Survey& survey, double diameter, double most_bytes);

// Packs any attractor, in beads that are `pixels` pixels and `cells` cells wide. Nothing if that is too much
// work for the size of the picture.
std::optional<Packing> pack_solid(const Survey& survey, const LodRequirements& lod, double pixels,
                                  double cells, double most_bytes);

}  // namespace frond
