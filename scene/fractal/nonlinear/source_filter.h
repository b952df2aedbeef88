// A map that shrinks much takes many neighbouring cells into one, so it need be applied to only a few of
// them.
#pragma once

#include <bit>
#include <unordered_map>

#include "scene/fractal/ifs/cell_set.h"
#include "scene/fractal/maps/map.h"

namespace frond {

// For one set of points, which arrive one to a cell.
class SourceFilter {
 public:
  // The maps must outlive it. `axes` is 2 for a set in the xy-plane, and otherwise 3.
  SourceFilter(const std::vector<Map>& maps, int axes, const Vec3& origin, double cell)
      : maps_(maps),
        axes_(axes),
        origin_(origin),
        cell_(cell),
        coarse_{CellSet(2 * cell, origin), CellSet(4 * cell, origin), CellSet(8 * cell, origin)} {}

  void advance_to(const Vec3& point) {
    spacing_ = kInfinity;
    for (size_t level = 0; level < coarse_.size() && spacing_ == kInfinity; ++level) {
      if (!coarse_[level].insert(point)) spacing_ = 2 << level;
    }
    const Vec3 at = (point - origin_) / (8 * cell_);
    std::uint64_t key = 0;
    for (int axis = 0; axis < 3; ++axis) key = mix(key, std::bit_cast<std::uint64_t>(std::floor(at[axis])));
    stretches_ = &blocks_[key];
    while (stretches_->size() < maps_.size())
      stretches_->push_back(static_cast<float>(stretch_at(maps_[stretches_->size()], point)));
  }

  // Whether the last point's image under that map may lie far enough from earlier images to be worth finding.
  bool needs(size_t map) const {
    constexpr double kWidestGap = 1.5;  // in cells; a bead is wider
    return !(spacing_ * (*stretches_)[map] < kWidestGap);
  }

 private:
  double stretch_at(const Map& map, const Vec3& point) const {
    const Vec3 image = map(point);
    double most = is_stochastic(map) ? kInfinity : 0;
    for (int axis = 0; axis < axes_; ++axis) {
      const double stretch = (map(point + column(Mat3(), axis) * cell_) - image).length() / cell_;
      most = std::isnan(stretch) ? kInfinity : std::max(most, stretch);
    }
    return most;
  }

  const std::vector<Map>& maps_;
  int axes_;
  Vec3 origin_;
  double cell_;
  std::array<CellSet, 3> coarse_;
  // Each map's stretch, in blocks of 8 cells a side.
  std::unordered_map<std::uint64_t, std::vector<float>> blocks_;
  // The side, in cells, of the smallest coarse cell that the point shares with an earlier one.
  double spacing_ = 0;
  std::vector<float>* stretches_ = nullptr;  // in its block
};

}  // namespace frond
