// A set of balls, in which two that differ only by rounding count as one.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include "scene/base/geometry.h"
#include "scene/base/random.h"

namespace frond {

// Two within a thousandth of their radius always count as one, and two that differ by a thirtieth never do.
class BallSet {
 public:
  // Whether it is new. The radius must be positive.
  bool insert(const Ball& ball) {
    const std::uint64_t low = level_of(ball.radius * (1 - kSame)), high = level_of(ball.radius * (1 + kSame));
    const Vec3 slack(kSame * ball.radius);
    for (std::uint64_t level = low; level <= high; ++level) {
      const Cell from = cell_of(ball.center - slack, level), to = cell_of(ball.center + slack, level);
      for (Cell cell = from; cell.x <= to.x; ++cell.x) {
        for (cell.y = from.y; cell.y <= to.y; ++cell.y) {
          for (cell.z = from.z; cell.z <= to.z; ++cell.z) {
            if (slot_of(key_of(cell, level)) != 0) return false;
          }
        }
      }
    }
    const std::uint64_t level = level_of(ball.radius);
    const std::uint64_t key = key_of(cell_of(ball.center, level), level);
    slot_of(key) = key;
    if (3 * ++used_ > 2 * keys_.size()) grow();
    return true;
  }

 private:
  using Cell = Imath::Vec3<std::int64_t>;
  static constexpr double kSame = 1e-3;
  static constexpr int kDroppedBits = 46;  // a level is the exponent of a radius, and six bits more

  static std::uint64_t level_of(double radius) {
    return std::bit_cast<std::uint64_t>(radius) >> kDroppedBits;
  }

  static Cell cell_of(const Vec3& point, std::uint64_t level) {
    const Vec3 at = point * (64 / std::bit_cast<double>(level << kDroppedBits));
    const auto index = [](double x) {
      return static_cast<std::int64_t>(std::floor(std::clamp(x + 0.5, -1e18, 1e18)));
    };
    return {index(at.x), index(at.y), index(at.z)};
  }

  static std::uint64_t key_of(const Cell& cell, std::uint64_t key) {
    for (int axis = 0; axis < 3; ++axis)
      key = mix(key * kGoldenStep + static_cast<std::uint64_t>(cell[axis]));
    return key | std::uint64_t{1} << 63;
  }

  std::uint64_t& slot_of(std::uint64_t key) {
    size_t slot = key & (keys_.size() - 1);
    while (keys_[slot] != 0 && keys_[slot] != key) slot = (slot + 1) & (keys_.size() - 1);
    return keys_[slot];
  }

  void grow() {
    std::vector<std::uint64_t> old(2 * keys_.size());
    old.swap(keys_);
    for (const std::uint64_t key : old) {
      if (key != 0) slot_of(key) = key;
    }
  }

  std::vector<std::uint64_t> keys_ = std::vector<std::uint64_t>(1024);
  size_t used_ = 0;
};

}  // namespace frond
