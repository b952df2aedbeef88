#include "scene/terrain/height_field.h"

#include "scene/terrain/hills.h"
#include "scene/terrain/image_heights.h"

namespace frond {
namespace {

// The grid with its outermost pixels repeated once, so that the outermost cells are level outwards.
HeightGrid bordered(const HeightGrid& inner) {
  HeightGrid grid{inner.width + 2, inner.depth + 2};
  grid.values.reserve(static_cast<size_t>(grid.width * grid.depth));
  for (std::int64_t y = -1; y <= inner.depth; ++y) {
    const float* row = inner.values.data() + std::clamp<std::int64_t>(y, 0, inner.depth - 1) * inner.width;
    for (std::int64_t x = -1; x <= inner.width; ++x)
      grid.values.push_back(row[std::clamp<std::int64_t>(x, 0, inner.width - 1)]);
  }
  return grid;
}

// For each (x, y), the greatest of the four values of `at` from (step x, step y) on.
template <class At>
HeightGrid greatest_of_fours(std::int64_t width, std::int64_t depth, std::int64_t step, At at) {
  HeightGrid grid{width, depth};
  grid.values.reserve(static_cast<size_t>(width * depth));
  for (std::int64_t y = 0; y < step * depth; y += step) {
    for (std::int64_t x = 0; x < step * width; x += step)
      grid.values.push_back(std::max({at(x, y), at(x + 1, y), at(x, y + 1), at(x + 1, y + 1)}));
  }
  return grid;
}

}  // namespace

HeightField::HeightField(const Terrain& terrain, double base)
    : repeats_(!terrain.heights),
      corners_(repeats_ ? random_hills(terrain.seed, terrain.roughness)
                        : bordered(image_heights(terrain, notes_))),
      cells_(corners_.width - (repeats_ ? 0 : 1), corners_.depth - (repeats_ ? 0 : 1)),
      cell_size_(terrain.size / static_cast<double>(repeats_ ? kCellsPerHill : terrain.heights->width)),
      top_(base + terrain.relief) {
  // Cameras tend to look along an axis, so the hills are turned lest they repeat along it.
  const Mat3 turn = repeats_ ? rotation({0, 1, 0}, 31) : Mat3();
  const Vec3 middle(static_cast<double>(cells_.x) / 2, -base / terrain.relief,
                    static_cast<double>(cells_.y) / 2);
  to_grid_ = {diagonal({1 / cell_size_, 1 / terrain.relief, 1 / cell_size_}) * turn, middle};

  maxima_.push_back(
      greatest_of_fours(cells_.x, cells_.y, 1, [&](std::int64_t x, std::int64_t y) { return corner(x, y); }));
  while (maxima_.back().values.size() > 1) {
    const HeightGrid& finer = maxima_.back();
    maxima_.push_back(greatest_of_fours(
        (finer.width + 1) / 2, (finer.depth + 1) / 2, 2, [&](std::int64_t x, std::int64_t y) {
          return value_in(finer, std::min(x, finer.width - 1), std::min(y, finer.depth - 1));
        }));
  }
}

Vec2 HeightField::in_grid(const Vec2& place) const {
  const Vec3 at = to_grid_({place.x, 0, place.y});
  return {std::clamp(at.x, -1e15, 1e15), std::clamp(at.z, -1e15, 1e15)};
}

double HeightField::height_at(const Vec2& place) const {
  const Vec2 at = in_grid(place);
  const Cell cell = cell_at(at);
  return (patch_at(cell).height(at - Vec2(cell)) - to_grid_.offset.y) / to_grid_.linear[1][1];
}

Vec3 HeightField::normal_at(const Vec2& place) const {
  const Vec2 at = in_grid(place);
  const auto height = [&](const Vec2& point) {
    return patch_at(cell_at(point)).height(point - Vec2(cell_at(point)));
  };
  // A difference across one cell changes continuously, unlike the slope of a patch.
  const auto slope = [&](int axis) {
    Vec2 from = at, to = at;
    from[axis] -= 0.5;
    to[axis] += 0.5;
    if (repeats_) return height(to) - height(from);
    // It stops at the edge of an image, past which the ground is level.
    const auto last = static_cast<double>(cells_[axis] - 1);
    if (at[axis] <= 1 || at[axis] >= last) return 0.0;
    from[axis] = std::max(from[axis], 1.0);
    to[axis] = std::min(to[axis], last);
    return (height(to) - height(from)) / (to[axis] - from[axis]);
  };
  return normal_of({slope(0), slope(1)});
}

std::optional<double> water_level(const Ground& ground) {
  if (!ground.water) return std::nullopt;
  return ground.water->level.value_or(*ground.height + 0.4 * ground.terrain->relief);
}

}  // namespace frond
