// Rows of sixteen values, which the processor can work on at once.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "scene/base/cpu.h"
#include "scene/base/geometry.h"

// For a function that loops over lanes. All that it calls is compiled into it, for each width of vector.
#if defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define FROND_WIDE
#else
#define FROND_WIDE FROND_FOR_EACH_VECTOR_WIDTH __attribute__((flatten))
#endif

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

// The compiler turns these loops into vector operations, if the body has no branch and no lane reads what
// another writes. Every lane takes the same instructions, so its result cannot depend on its neighbours.
template <class Body>
void for_all_lanes(Body body) {  // NOLINT(performance-unnecessary-value-param): no store can change a copy
#ifndef __clang__
#pragma GCC ivdep
#endif
#pragma GCC unroll 1
  for (size_t lane = 0; lane < kLanes; ++lane) body(lane);
}

inline constexpr auto kLaneBits = [] {
  Lanes<LaneMask> bits{};
  for (size_t lane = 0; lane < kLanes; ++lane) bits[lane] = lane_bit(lane);
  return bits;
}();

inline bool has_lane(LaneMask lanes, size_t lane) { return (lanes & kLaneBits[lane]) != 0; }

template <class Test>
LaneMask lanes_where(Test test) {
  LaneMask mask = 0;
  for_all_lanes([&](size_t lane) { mask |= kLaneBits[lane] & (0 - LaneMask{test(lane)}); });
  return mask;
}

inline LaneMask lanes_not_positive(const Lanes<float>& values) {
  return lanes_where([&](size_t lane) { return values[lane] <= 0; });
}

// Unlike ?:, &&, std::min and std::max, these take their arguments by value, and so leave no branch.
template <class T>
T select(bool first, T a, T b) {
  return first ? a : b;
}
template <class T>
// NOLINTNEXTLINE(performance-unnecessary-value-param)
Imath::Vec3<T> select(bool first, Imath::Vec3<T> a, Imath::Vec3<T> b) {
  return {select(first, a.x, b.x), select(first, a.y, b.y), select(first, a.z, b.z)};
}
template <class... Bools>
bool all_hold(Bools... conditions) {
  return (unsigned{conditions} & ...) != 0;
}
template <class T>
T min_of(T a, T b) {
  return select(b < a, b, a);
}
template <class T>
T max_of(T a, T b) {
  return select(a < b, b, a);
}
template <class T>
T max_of(const Imath::Vec3<T>& v) {
  return max_of(v.x, max_of(v.y, v.z));
}

template <class T>
struct Lanes3 : std::array<Lanes<T>, 3> {
  Imath::Vec3<T> get(size_t lane) const { return {(*this)[0][lane], (*this)[1][lane], (*this)[2][lane]}; }
  void set(size_t lane, const Imath::Vec3<T>& v) {
    (*this)[0][lane] = v.x;
    (*this)[1][lane] = v.y;
    (*this)[2][lane] = v.z;
  }
  void set_if(bool wanted, size_t lane, const Imath::Vec3<T>& v) { set(lane, select(wanted, v, get(lane))); }
};

}  // namespace frond
