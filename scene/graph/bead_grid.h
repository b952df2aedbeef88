// Beads of one size, packed: a bit for each cell of a cubic grid, in a sparse tree that is 4 x 4 x 4 wide.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>
#include "scene/base/geometry.h"

namespace frond {

inline constexpr int kGridSide = 256;  // in cells, each 1 wide

// Child (x, y, z) is bit x + 4 y + 16 z. Those that exist follow each other from `first`.
struct GridBlock {
  std::uint64_t children = 0;
  std::uint32_t first = 0;
};

// A brick is 4 x 4 x 4 cells, as a 64-bit mask. A bead's number is 64 times that of its brick, plus its bit.
struct BeadGrid {
  // A flat grid has one layer of cells, and a place and a material for each bead. Any other has its beads
  // jittered about the middles of their cells, and a material for each 2 x 2 x 2 cells.
  bool flat = false;
  double diameter = 0;            // of a bead, in cells
  std::vector<GridBlock> blocks;  // the root first; those 16 cells wide hold bricks
  std::vector<std::uint64_t> bricks;
  std::vector<std::array<std::uint8_t, 16>> places;  // by brick and bit: x + 16 y, in sixteenths of the cell
  std::vector<std::uint32_t> run_starts;             // of runs of one material
  std::vector<std::uint16_t> run_materials;
  Box bounds;
  double beads = 0;
};

// The diameters of beads, in cells. Neighbours overlap.
inline constexpr double kFlatBead = 1.7;
inline constexpr double kSolidBead = 1.5;
// Larger cells, and so fewer beads of the same size. A code that is dense enough to need this has no gaps
// then.
inline constexpr double kSparseBead = 1.25;
inline constexpr double kGridJitter = 0.3;  // along each axis; a lattice would beat against the pixels

// How far a bead can reach out of its cell.
inline double bead_overhang(const BeadGrid& grid) {
  return grid.diameter / 2 - (grid.flat ? 0 : 0.5 - kGridJitter);
}

// The centres of a brick's beads, from its corner: by axis, then by bit.
using BrickCenters = std::array<std::array<float, 64>, 3>;
const BrickCenters& jittered_centers(std::uint32_t brick);

Vec3 center_in_brick(const BeadGrid& grid, std::uint32_t bead);
std::uint16_t material_of(const BeadGrid& grid, std::uint32_t bead);
// The number of the bead in that cell, if there is one.
std::optional<std::uint32_t> bead_in(const BeadGrid& grid, const Imath::V3i& cell);

double bytes_of(const BeadGrid& grid);

// A cell's key is its path down the tree: six bits for each level, two for each axis.
constexpr std::uint32_t cell_key(std::uint32_t x, std::uint32_t y, std::uint32_t z) {
  const auto spread = [](std::uint32_t k) {
    return (k & 3) | (k & 12) << 4 | (k & 48) << 8 | (k & 192) << 12;
  };
  return spread(x) + 4 * spread(y) + 16 * spread(z);
}
Imath::V3i cell_of_key(std::uint32_t key);

// The number of the 2 x 2 x 2 block that holds a cell: there are eight to a brick.
constexpr std::uint32_t octant_of_key(std::uint32_t key) {
  return key >> 6 << 3 | (key >> 1 & 1) | (key >> 2 & 2) | (key >> 3 & 4);
}

struct CellContents {
  std::uint16_t material_id = 0;
  std::uint8_t place = 0;
};

inline constexpr size_t kGridBricks = size_t{1} << 18;

// `cells` has a bit for each key. The grid is flat if its beads are kFlatBead wide.
BeadGrid pack_grid(std::span<const std::uint64_t, kGridBricks> cells, double diameter,
                   const std::function<CellContents(std::uint32_t key)>& contents);

}  // namespace frond
