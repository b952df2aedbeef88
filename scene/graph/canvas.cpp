#include "scene/graph/canvas.h"

namespace frond {

void Canvas::clear(int side) {
  side_ = side;
  cells_.assign(kGridBricks + 1, 0);  // the last brick takes the points that fall outside
}

size_t Canvas::draw(const Samples& samples, const Affine& to_cells, std::uint16_t material_id) {
  const Imath::M33f m(to_cells.linear * (1 / SampleRun::kUnit));
  const Vec3f offset(to_cells.offset);
  const auto side = static_cast<float>(side_);
  size_t tried = 0;
  for (const SampleRun& run : samples) {
    const auto image = [&](int axis, size_t i) {
      const auto along = [&](size_t k) { return m[axis][k] * static_cast<float>(run.points[k][i]); };
      return along(0) + along(1) + along(2) + offset[axis];
    };
    const auto is_near = [&](int axis) {
      return std::abs(image(axis, SampleRun::kLength / 2) - side / 2) < side / 2 + run.reach;
    };
    if (!is_near(0) || !is_near(1) || !is_near(2)) continue;
    // Without a branch, so that the compiler can take several points at once.
    std::array<std::uint32_t, SampleRun::kLength> keys;
    for (size_t i = 0; i < keys.size(); ++i) {
      const auto cell = [&](int axis) {
        return static_cast<std::uint32_t>(static_cast<int>(image(axis, i) + 1) - 1);
      };
      const std::uint32_t x = cell(0);
      const std::uint32_t y = cell(1);
      const std::uint32_t z = cell(2);
      const auto outside = [&](std::uint32_t at) {
        return 0 - static_cast<std::uint32_t>(at >= static_cast<std::uint32_t>(side_));
      };
      const std::uint32_t lost = outside(x) | outside(y) | outside(z);
      keys[i] = (cell_key(x, y, z) & ~lost) | (std::uint32_t{64 * kGridBricks} & lost);
    }
    for (const std::uint32_t key : keys) {
      cells_[key / 64] |= std::uint64_t{1} << key % 64;
      material_ids_[octant_of_key(key)] = material_id;
    }
    tried += keys.size();
  }
  return tried;
}

double Canvas::distance_from(const Vec3& point) const {
  constexpr int kFarthest = 32;
  const Imath::V3i own(point);
  double nearest = kInfinity;
  for (int reach = 1; reach <= kFarthest && nearest > 0.5 * reach; reach *= 2) {
    const auto low = [&](int axis) { return static_cast<std::uint32_t>(std::max(own[axis] - reach, 0)); };
    const auto high = [&](int axis) {
      return static_cast<std::uint32_t>(std::min(own[axis] + reach, side_ - 1));
    };
    for (std::uint32_t z = low(2); z <= high(2); ++z) {
      for (std::uint32_t y = low(1); y <= high(1); ++y) {
        for (std::uint32_t x = low(0); x <= high(0); ++x) {
          const std::uint32_t key = cell_key(x, y, z);
          if ((cells_[key / 64] >> key % 64 & 1) != 0)
            nearest = std::min(nearest, (Vec3(x, y, z) + Vec3(0.5) - point).length());
        }
      }
    }
  }
  return nearest;
}

BeadGrid Canvas::packed(double diameter) const {
  return pack_grid(std::span(cells_).first<kGridBricks>(), diameter,
                   [&](std::uint32_t key) { return CellContents{material_ids_[octant_of_key(key)]}; });
}

}  // namespace frond
