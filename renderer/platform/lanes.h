// Rows of sixteen values, which the processor can work on at once.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "scene/base/geometry.h"

namespace frond {

inline constexpr size_t kLanes = 16;

using LaneMask = std::uint32_t;

constexpr LaneMask lane_bit(size_t lane) { return LaneMask{1} << lane; }
constexpr LaneMask first_lanes(size_t count) { return lane_bit(count) - 1; }

// Clears the lowest bit. Use this to test for one lane: popcount is a library call on baseline x86-64.
constexpr LaneMask without_first(LaneMask lanes) { return lanes & (lanes - 1); }

// for (const size_t lane : EachLane{mask})
struct EachLane {
  LaneMask mask;

  EachLane begin() const { return *this; }
  static EachLane end() { return {0}; }
  size_t operator*() const { return static_cast<size_t>(std::countr_zero(mask)); }
  void operator++() { mask = without_first(mask); }
  bool operator==(const EachLane&) const = default;
};

template <class T>
struct alignas(64) Lanes : std::array<T, kLanes> {};

// The lanes whose value is not above zero. In this form the compiler makes it a few vector operations.
inline LaneMask lanes_not_positive(const Lanes<float>& values) {
  static constexpr auto kBits = [] {
    Lanes<LaneMask> bits{};
    for (size_t lane = 0; lane < kLanes; ++lane) bits[lane] = lane_bit(lane);
    return bits;
  }();
  LaneMask mask = 0;
#pragma GCC unroll 1
  for (size_t lane = 0; lane < kLanes; ++lane) mask |= kBits[lane] & (0 - LaneMask{values[lane] <= 0});
  return mask;
}

template <class T>
struct Lanes3 : std::array<Lanes<T>, 3> {
  Imath::Vec3<T> get(size_t lane) const { return {(*this)[0][lane], (*this)[1][lane], (*this)[2][lane]}; }
  void set(size_t lane, const Imath::Vec3<T>& v) {
    (*this)[0][lane] = v.x;
    (*this)[1][lane] = v.y;
    (*this)[2][lane] = v.z;
  }
};

}  // namespace frond
