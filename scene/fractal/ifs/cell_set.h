// The occupied cells of an unbounded cubic grid.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "scene/base/geometry.h"
#include "scene/base/random.h"

namespace frond {

// A hash table of 4 x 4 x 4 bricks, a bit to a cell: points that are near each other share a cache line.
class CellSet {
 public:
  // Points should be within some 10^15 cells of `origin`.
  CellSet(double cell, const Vec3& origin) : per_cell_(1 / cell), origin_(origin), bricks_(256) {}

  // Whether the point's cell was empty.
  bool insert(const Vec3& point) {
    const Brick wanted = brick_of(point);
    Brick& brick = bricks_[slot_of(wanted.key)];
    if (brick.cells & wanted.cells) return false;
    const bool is_new = brick.cells == 0;
    brick = {wanted.key, brick.cells | wanted.cells};
    if (is_new && 2 * ++used_ > bricks_.size()) grow();
    return true;
  }

  bool contains(const Vec3& point) const {
    const Brick wanted = brick_of(point);
    return (bricks_[slot_of(wanted.key)].cells & wanted.cells) != 0;
  }

 private:
  struct Brick {
    std::uint64_t key = 0;  // a hash of its place: two bricks of one set all but never share one
    std::uint64_t cells = 0;
  };

  static std::uint64_t index_of(double coordinate) {
    const double bounded = std::max(-1e18, std::min(1e18, coordinate));
    const auto whole = static_cast<std::int64_t>(bounded);
    return static_cast<std::uint64_t>(whole - (bounded < static_cast<double>(whole) ? 1 : 0));
  }

  Brick brick_of(const Vec3& point) const {
    // Half a cell's shift keeps a flat set through the origin in one layer of cells, whatever the rounding.
    const Vec3 at = (point - origin_) * per_cell_ + Vec3(0.5);
    const std::uint64_t x = index_of(at.x);
    const std::uint64_t y = index_of(at.y);
    const std::uint64_t z = index_of(at.z);
    return {
        mix((x >> 2) * 0xd1b54a32d192ed03 + (y >> 2) * 0xabc98388fb8fac03 + (z >> 2) * 0x8cb92ba72f3d8dd7),
        std::uint64_t{1} << ((x & 3) | (y & 3) << 2 | (z & 3) << 4)};
  }

  size_t slot_of(std::uint64_t key) const {
    const size_t mask = bricks_.size() - 1;
    size_t slot = key & mask;
    while (bricks_[slot].cells != 0 && bricks_[slot].key != key) slot = (slot + 1) & mask;
    return slot;
  }

  void grow() {
    std::vector<Brick> old(2 * bricks_.size());
    old.swap(bricks_);
    for (const Brick& brick : old) {
      if (brick.cells != 0) bricks_[slot_of(brick.key)] = brick;
    }
  }

  double per_cell_;
  Vec3 origin_;
  std::vector<Brick> bricks_;
  size_t used_ = 0;
};

}  // namespace frond
