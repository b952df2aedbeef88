// Hills as heights on a grid, bilinear in each cell. In the grid's frame a cell is 1 wide, and heights run
// from 0 to 1.
#pragma once

#include <vector>

#include "scene/scene.h"

namespace frond {

using Cell = Imath::Vec2<std::int64_t>;

// One cell, over [0, 1]^2.
struct Patch {
  double base;
  Vec2 rise;
  double twist;

  double height(const Vec2& at) const { return base + rise.dot(at) + twist * at.x * at.y; }
  Vec2 slope(const Vec2& at) const { return rise + Vec2(at.y, at.x) * twist; }
};

struct HeightGrid {
  std::int64_t width = 0;
  std::int64_t depth = 0;
  std::vector<float> values;  // row by row
};

class HeightField {
 public:
  // A terrain with an image must have its heights. Throws InputError if they cannot be used.
  HeightField(const Terrain& terrain, double base);

  // These take [x, z] in the scene.
  double height_at(const Vec2& place) const;
  Vec3 normal_at(const Vec2& place) const;  // smooth across the cells

  // What the user should be told of the image, a line each.
  const std::vector<std::string>& notes() const { return notes_; }

  double top() const { return top_; }
  double cell_size() const { return cell_size_; }
  const Affine& to_grid() const { return to_grid_; }
  Vec3 normal_of(const Vec2& slope) const {
    return unit(transpose_times(to_grid_.linear, {-slope.x, 1, -slope.y}));
  }

  // A generated field repeats. That of an image ends in a ring of cells that go on for ever.
  Cell cell_at(const Vec2& in_grid) const {
    const auto index = [&](int axis) {
      const auto truncated = static_cast<std::int64_t>(in_grid[axis]);
      const std::int64_t whole = truncated - (in_grid[axis] < static_cast<double>(truncated) ? 1 : 0);
      return repeats_ ? whole : std::clamp<std::int64_t>(whole, 0, cells_[axis] - 1);
    };
    return {index(0), index(1)};
  }
  bool has_cells_past(int axis, std::int64_t edge) const {
    return repeats_ || (edge > 0 && edge < cells_[axis]);
  }

  Patch patch_at(const Cell& cell) const {
    const double base = corner(cell.x, cell.y);
    const Vec2 rise(corner(cell.x + 1, cell.y) - base, corner(cell.x, cell.y + 1) - base);
    return {base, rise, corner(cell.x + 1, cell.y + 1) - base - rise.x - rise.y};
  }

  // A block of level n is 2^n cells wide.
  int levels() const { return static_cast<int>(maxima_.size()); }
  float greatest_in(int level, const Cell& block) const {
    return value_in(maxima_[static_cast<size_t>(level)], block.x, block.y);
  }

 private:
  float value_in(const HeightGrid& grid, std::int64_t x, std::int64_t y) const {
    const std::int64_t mask = repeats_ ? grid.width - 1 : -1;
    return grid.values[static_cast<size_t>((y & mask) * grid.width + (x & mask))];
  }
  float corner(std::int64_t x, std::int64_t y) const { return value_in(corners_, x, y); }
  Vec2 in_grid(const Vec2& place) const;

  std::vector<std::string> notes_;
  bool repeats_;
  HeightGrid corners_;
  Cell cells_;
  std::vector<HeightGrid> maxima_;
  double cell_size_;
  double top_;
  Affine to_grid_;
};

// The y of the water among the hills, if there is any. The ground must have terrain, and its height.
std::optional<double> water_level(const Ground& ground);

}  // namespace frond
