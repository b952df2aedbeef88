#include "scene/graph/bead_grid.h"

#include <bit>

#include "scene/base/random.h"

namespace frond {
namespace {

// Makes a block for each 64 masks that are not all empty, and returns which those are.
std::vector<std::uint64_t> gather_blocks(std::span<const std::uint64_t> masks,
                                         std::vector<GridBlock>& blocks) {
  std::vector<std::uint64_t> parents(masks.size() / 64);
  std::uint32_t children = 0;
  for (size_t i = 0; i < parents.size(); ++i) {
    for (size_t bit = 0; bit < 64; ++bit) parents[i] |= std::uint64_t{masks[64 * i + bit] != 0} << bit;
    if (parents[i] != 0) blocks.push_back({parents[i], children});
    children += static_cast<std::uint32_t>(std::popcount(parents[i]));
  }
  return parents;
}

void add_blocks(std::span<const std::uint64_t> cells, BeadGrid& grid) {
  std::vector<GridBlock> lowest;
  std::vector<GridBlock> middle;
  gather_blocks(gather_blocks(gather_blocks(cells, lowest), middle), grid.blocks);
  for (GridBlock& root : grid.blocks) root.first = 1;
  for (GridBlock& block : middle) block.first += static_cast<std::uint32_t>(1 + middle.size());
  grid.blocks.reserve(1 + middle.size() + lowest.size());
  grid.blocks.insert(grid.blocks.end(), middle.begin(), middle.end());
  grid.blocks.insert(grid.blocks.end(), lowest.begin(), lowest.end());
}

void add_to_runs(BeadGrid& grid, std::uint32_t at, std::uint16_t material_id) {
  if (!grid.run_materials.empty() && grid.run_materials.back() == material_id) return;
  grid.run_starts.push_back(at);
  grid.run_materials.push_back(material_id);
}

}  // namespace

const BrickCenters& jittered_centers(std::uint32_t brick) {
  static const auto patterns = [] {
    std::array<BrickCenters, 32> all{};
    Random random(1);
    for (BrickCenters& centers : all) {
      for (size_t axis = 0; axis < 3; ++axis) {
        for (size_t bit = 0; bit < 64; ++bit) {
          const auto cell = static_cast<double>(bit >> 2 * axis & 3);
          centers[axis][bit] = static_cast<float>(cell + 0.5 + random.uniform(-kGridJitter, kGridJitter));
        }
      }
    }
    return all;
  }();
  return patterns[mix(brick) % patterns.size()];
}

Vec3 center_in_brick(const BeadGrid& grid, std::uint32_t bead) {
  const std::uint32_t bit = bead % 64;
  if (!grid.flat) {
    const BrickCenters& centers = jittered_centers(bead / 64);
    return {centers[0][bit], centers[1][bit], centers[2][bit]};
  }
  const unsigned place = grid.places[bead / 64][bit];
  return {(bit & 3) + ((place & 15) + 0.5) / 16, (bit >> 2) + ((place >> 4) + 0.5) / 16, 0.5};
}

std::uint16_t material_of(const BeadGrid& grid, std::uint32_t bead) {
  const auto after = std::ranges::upper_bound(grid.run_starts, grid.flat ? bead : octant_of_key(bead));
  return grid.run_materials[static_cast<size_t>(after - grid.run_starts.begin()) - 1];
}

std::optional<std::uint32_t> bead_in(const BeadGrid& grid, const Imath::V3i& cell) {
  const Imath::Vec3<std::uint32_t> at(cell);
  if ((at.x | at.y | at.z) >= kGridSide) return std::nullopt;
  const std::uint32_t key = cell_key(at.x, at.y, at.z);
  std::uint32_t index = 0;
  for (const int shift : {18, 12, 6}) {
    const GridBlock& block = grid.blocks[index];
    const std::uint64_t child = std::uint64_t{1} << (key >> shift & 63);
    if ((block.children & child) == 0) return std::nullopt;
    index = block.first + static_cast<std::uint32_t>(std::popcount(block.children & (child - 1)));
  }
  if ((grid.bricks[index] >> key % 64 & 1) == 0) return std::nullopt;
  return 64 * index + key % 64;
}

double bytes_of(const BeadGrid& grid) {
  const auto bytes = [](const auto& items) { return static_cast<double>(std::span(items).size_bytes()); };
  return bytes(grid.blocks) + bytes(grid.bricks) + bytes(grid.places) + bytes(grid.run_starts) +
         bytes(grid.run_materials);
}

Imath::V3i cell_of_key(std::uint32_t key) {
  const auto along = [](std::uint32_t k) {
    return static_cast<int>((k & 3) | (k >> 4 & 12) | (k >> 8 & 48) | (k >> 12 & 192));
  };
  return {along(key), along(key >> 2), along(key >> 4)};
}

BeadGrid pack_grid(std::span<const std::uint64_t, kGridBricks> cells, double diameter,
                   const std::function<CellContents(std::uint32_t)>& contents) {
  constexpr std::uint64_t kFirstOctant = 0x330033;
  const bool flat = diameter == kFlatBead;
  BeadGrid grid{flat, diameter};
  add_blocks(cells, grid);
  grid.bricks.reserve(kGridBricks - static_cast<size_t>(std::ranges::count(cells, 0)));
  grid.places.reserve(flat ? grid.bricks.capacity() : 0);
  for (std::uint32_t key = 0; key < 64 * kGridBricks; key += 64) {
    const std::uint64_t brick = cells[key / 64];
    if (brick == 0) continue;
    const auto first = static_cast<std::uint32_t>(64 * grid.bricks.size());
    grid.bricks.push_back(brick);
    grid.beads += std::popcount(brick);
    const Vec3 corner(cell_of_key(key));
    grid.bounds.extendBy(Box(corner, corner + Vec3(4)));
    if (!flat) {
      for (const std::uint32_t bit : {0, 2, 8, 10, 32, 34, 40, 42}) {
        if ((brick >> bit & kFirstOctant) != 0)
          add_to_runs(grid, octant_of_key(first + bit), contents(key + bit).material_id);
      }
      continue;
    }
    auto& places = grid.places.emplace_back();
    for (std::uint32_t bit = 0; bit < 16; ++bit) {
      if ((brick >> bit & 1) == 0) continue;
      const CellContents cell = contents(key + bit);
      places[bit] = cell.place;
      add_to_runs(grid, first + bit, cell.material_id);
    }
  }
  if (grid.bricks.empty()) return grid;
  if (flat) grid.bounds.min.z = grid.bounds.max.z = 0.5;
  grid.bounds = {grid.bounds.min - Vec3(bead_overhang(grid)), grid.bounds.max + Vec3(bead_overhang(grid))};
  grid.run_starts.shrink_to_fit();
  grid.run_materials.shrink_to_fit();
  return grid;
}

}  // namespace frond
