#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <cmath>
#include <utility>

#include "scene/graph/canvas.h"
#include "scene/graph/packing.h"

namespace frond {
namespace {

// Work is counted in points drawn.
constexpr double kWorkPerPixel = 500;
constexpr double kWorkPerWord = 30;

// A cube of the scene that gets one grid.
struct Tile {
  Vec3 corner;
  double cell = 0;
  int side = 0;
};

struct TilePiece {
  Affine map;  // from the unit system's frame to the tile's cells
  size_t state = 0;
  Address address;
};

// The work and memory used, and their limits. The sums only grow, so passing a limit does not depend on the
// threads.
struct Allowance {
  std::atomic<double> work = 0;
  std::atomic<double> bytes = 0;
  double most_work = 0;
  double most_bytes = 0;

  bool is_spent() const { return work > most_work || bytes > most_bytes; }
};

struct Tiling {
  const Survey& survey;
  UnitSystem unit;
  std::vector<std::uint32_t> color_ends;  // for each address, the next that has another colour
  Allowance allowance;
};

std::vector<std::uint32_t> color_ends_of(const Coloring& coloring) {
  const std::vector<std::uint16_t>& entries = coloring.entries;
  std::vector<std::uint32_t> ends(entries.size(), static_cast<std::uint32_t>(entries.size()));
  for (auto i = static_cast<std::uint32_t>(entries.size() - 1); i > 0; --i)
    ends[i - 1] = entries[i - 1] == entries[i] ? ends[i] : i;
  return ends;
}

Affine cells_of(const Tile& tile) { return scaling(1 / tile.cell) * translation(-tile.corner); }

// Whether the image of [-1, 1]^3 may meet the tile, by separating axes: the normals of both boxes' faces.
bool may_meet(const Affine& map, const Tile& tile) {
  const double half = tile.side / 2.0;
  const Vec3 apart = map.offset - Vec3(half);
  const auto sum = [](const Vec3& v) { return std::abs(v.x) + std::abs(v.y) + std::abs(v.z); };
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(apart[axis]) > half + sum(row(map.linear, axis))) return false;
  }
  for (int axis = 0; axis < 3; ++axis) {
    const Vec3 normal = column(map.linear, (axis + 1) % 3).cross(column(map.linear, (axis + 2) % 3));
    if (std::abs(apart.dot(normal)) > half * sum(normal) + sum(transpose_times(map.linear, normal)))
      return false;
  }
  return true;
}

// Divides the pieces that may meet the tile, depth first. A piece for which `take` returns true is not
// divided.
template <class Take>
void divide_in(Tiling& tiling, const Tile& tile, Take take) {
  const System& system = tiling.unit.system;
  const GeometrySpec& spec = tiling.survey.spec;
  std::vector<TilePiece> open{
      {cells_of(tile) * spec.transform * tiling.unit.to_attractor, 0, tiling.survey.empty_word().address}};
  for (int steps = 1; !open.empty(); ++steps) {
    if (steps % 256 == 0) {
      tiling.allowance.work += 256 * kWorkPerWord;
      if (tiling.allowance.is_spent()) return;
    }
    const TilePiece piece = open.back();
    open.pop_back();
    if (!may_meet(piece.map, tile) || take(piece)) continue;
    for (const Step& step : system.states[piece.state]) {
      open.push_back({piece.map * system.affine[step.letter], step.state,
                      extended(piece.address, step.letter, system.affine.size())});
    }
  }
}

bool may_hold_beads(Tiling& tiling, const Box& cube) {
  constexpr int kSide = 8;
  bool found = false;
  divide_in(tiling, {cube.min, cube.size().x / kSide, kSide}, [&](const TilePiece& piece) {
    const Bulk bulk = bulk_under(piece.map.linear);
    return found = found || (bulk.cells < 8 && bulk.width < 4 * kSide);
  });
  return found;
}

// Halves the cube until one size of cell suits it, and one grid can hold those.
void add_tiles(Tiling& tiling, const LodRequirements& lod, double cell_per_pixel, const Box& cube,
               std::vector<Tile>& tiles) {
  constexpr double kBytesPerTile = 2000;
  if (tiling.allowance.is_spent() || !may_hold_beads(tiling, cube)) return;
  const auto corner = [&](int i) { return cube.min + cube.size() * Vec3(i & 1, i >> 1 & 1, i >> 2); };
  std::array<Vec3, 8> corners;
  for (int i = 0; i < 8; ++i) corners[static_cast<size_t>(i)] = corner(i);
  const Resolution needed = resolution_over(lod, corners);
  // The cube may stand out of the object, towards the camera.
  const double finest = std::max(needed.finest, resolution_over(lod, tiling.survey.hull).finest);
  const double side = std::ceil(cube.size().x / (cell_per_pixel * finest) - 1e-6);
  if (side <= (needed.coarsest < 2 * finest ? kGridSide : kGridSide / 4)) {
    tiles.push_back({cube.min, cube.size().x / side, static_cast<int>(side)});
    tiling.allowance.bytes += kBytesPerTile;
    tiling.allowance.work += kGridBricks;
    return;
  }
  for (int i = 0; i < 8; ++i) {
    const Vec3 low = (cube.min + corner(i)) / 2;
    add_tiles(tiling, lod, cell_per_pixel, {low, low + cube.size() / 2}, tiles);
  }
}

std::vector<Tile> tiles_for(Tiling& tiling, const LodRequirements& lod, double cell_per_pixel) {
  const Box box = transformed(tiling.survey.spec.transform * tiling.unit.to_attractor, kUnitCube);
  const double smallest = kGridSide * cell_per_pixel * resolution_over(lod, tiling.survey.hull).finest;
  const double side = smallest * std::exp2(std::ceil(std::log2(max_component(box.size()) / smallest + 0.01)));
  // A flat attractor then runs through the middle of its cells.
  const Vec3 corner = box.min - Vec3(smallest / kGridSide / 2);
  std::vector<Tile> tiles;
  add_tiles(tiling, lod, cell_per_pixel, {corner, corner + Vec3(side)}, tiles);
  return tiles;
}

void draw_tile(Tiling& tiling, const Tile& tile, SampleCache& cache, Canvas& canvas) {
  // Larger pieces overlap less, but fewer of them share their samples.
  constexpr Bulk kLargest{.cells = 1000, .width = 256};
  canvas.clear(tile.side);
  size_t drawn = 0;
  divide_in(tiling, tile, [&](const TilePiece& piece) {
    const Bulk bulk = bulk_under(piece.map.linear);
    const Address& address = piece.address;
    const bool one_color = tiling.color_ends[address.value] >= address.value + address.open;
    if (bulk.cells > kLargest.cells || bulk.width > kLargest.width || !one_color) return false;
    const Samples* samples = cache.find(piece.state, piece.map.linear);
    if (samples == nullptr) tiling.allowance.work = kInfinity;
    if (samples != nullptr)
      drawn += canvas.draw(*samples, piece.map, tiling.survey.material_at(address.value));
    if (drawn > 100'000) tiling.allowance.work += static_cast<double>(std::exchange(drawn, 0));
    return true;
  });
}

// How far the beads may be from the attractor. A bead's reach from the point that marked its cell is known;
// the parts that the samples miss are measured with `probes`.
double error_in(const Tile& tile, const Canvas& canvas, double diameter, std::span<const Point> probes) {
  double error = std::sqrt(3) * (0.5 + kGridJitter + diameter / 2);
  const Affine to_cells = cells_of(tile);
  // Nearer to its faces, the nearest bead may be another tile's.
  const Box inside(Vec3(2), Vec3(tile.side - 2));
  for (const Point& probe : probes) {
    const Vec3 at = to_cells(probe.position);
    if (inside.intersects(at)) error = std::max(error, canvas.distance_from(at));
  }
  return error * tile.cell;
}

}  // namespace

std::optional<Packing> pack_solid(const Survey& survey, const LodRequirements& lod, double pixels,
                                  double cells, double most_bytes) {
  constexpr int kMostCanvases = 6;
  const double most_work = kWorkPerPixel * std::clamp(1.0 * lod.view.width * lod.view.height, 1e6,
                                                      lod.view == uniform_view(lod.view.pixel) ? 8e6 : 4e7);
  Tiling tiling{survey,
                unit_system(*survey.attractor),
                color_ends_of(*survey.coloring),
                {.most_work = most_work / 4, .most_bytes = most_bytes}};
  Allowance& allowance = tiling.allowance;
  const std::vector<Tile> tiles = tiles_for(tiling, lod, pixels / cells);
  if (allowance.is_spent() || tiles.empty()) return std::nullopt;
  std::vector<Point> probes = iterate_randomly(survey.attractor->system, 100'000, 1);
  for (Point& probe : probes) probe.position = survey.spec.transform(probe.position);

  SampleCache cache(tiling.unit, most_bytes / 3);
  tbb::enumerable_thread_specific<Canvas> canvases;
  Packing packing{.grids = std::vector<PlacedGrid>(tiles.size())};
  std::vector<double> errors(tiles.size());
  // A few tiles go first, on their share of the allowance, so that what cannot be done fails early.
  const size_t stride = std::clamp<size_t>(tiles.size() / 8, 1, 15) | 1;
  for (const bool trial : {true, false}) {
    const double share = trial ? 1 / static_cast<double>(stride) : 1;
    allowance.most_work = allowance.work + most_work * (trial ? share : 2);
    allowance.most_bytes = allowance.bytes + (most_bytes - allowance.bytes) * share;
    tbb::task_arena(std::min(kMostCanvases, tbb::this_task_arena::max_concurrency())).execute([&] {
      tbb::parallel_for(size_t{0}, tiles.size(), [&](size_t i) {
        if ((i % stride == 0) != trial || allowance.is_spent()) return;
        Canvas& canvas = canvases.local();
        draw_tile(tiling, tiles[i], cache, canvas);
        packing.grids[i] = {canvas.packed(cells), inverse(cells_of(tiles[i]))};
        allowance.bytes += bytes_of(packing.grids[i].grid);
        errors[i] = error_in(tiles[i], canvas, cells, probes);
      });
    });
    if (allowance.is_spent()) return std::nullopt;
  }
  std::erase_if(packing.grids, [](const PlacedGrid& placed) { return placed.grid.bricks.empty(); });
  packing.error = std::ranges::max(errors);
  return packing;
}

}  // namespace frond
