#include "scene/terrain/hills.h"

#include "scene/base/random.h"

namespace frond {
namespace {

constexpr std::int64_t kHillsPerSide = 8;

// Doubles the points along each row by a cubic B-spline, which leaves no creases, and swaps rows with
// columns.
HeightGrid refined_and_turned(const HeightGrid& grid) {
  HeightGrid result{grid.depth, 2 * grid.width, std::vector<float>(2 * grid.values.size())};
  for (std::int64_t x = 0; x < grid.width; ++x) {
    for (std::int64_t y = 0; y < grid.depth; ++y) {
      const auto at = [&](std::int64_t step) {
        return grid.values[static_cast<size_t>(y * grid.width + ((x + step) & (grid.width - 1)))];
      };
      result.values[static_cast<size_t>(2 * x * result.width + y)] = (at(-1) + 6 * at(0) + at(1)) / 8;
      result.values[static_cast<size_t>((2 * x + 1) * result.width + y)] = (at(0) + at(1)) / 2;
    }
  }
  return result;
}

}  // namespace

HeightGrid random_hills(std::uint64_t seed, double roughness) {
  // A hill and the hollow beside it take two points of the coarsest grid.
  constexpr std::int64_t kFirst = 2 * kHillsPerSide;
  HeightGrid grid{kFirst, kFirst, std::vector<float>(kFirst * kFirst)};
  Random random(seed);
  for (double amount = 1; grid.width < kHillsPerSide * kCellsPerHill;
       amount *= std::lerp(0.15, 0.75, roughness)) {
    for (float& height : grid.values) height += static_cast<float>(amount * random.uniform(-1, 1));
    grid = refined_and_turned(refined_and_turned(grid));
  }
  const auto [low, high] = std::ranges::minmax(grid.values);
  for (float& height : grid.values) height = (height - low) / (high - low);
  return grid;
}

}  // namespace frond
