// Rays are traced sixteen at a time, one to a lane.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "scene/pieces/graph.h"

namespace frond {

inline constexpr size_t kLanes = 16;

using LaneMask = std::uint32_t;

constexpr LaneMask lane_bit(size_t lane) { return LaneMask{1} << lane; }
constexpr LaneMask first_lanes(size_t count) { return lane_bit(count) - 1; }

// Without a call, which counting the bits would be on the oldest processors.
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

template <class T>
struct Lanes3 : std::array<Lanes<T>, 3> {
  Imath::Vec3<T> get(size_t lane) const { return {(*this)[0][lane], (*this)[1][lane], (*this)[2][lane]}; }
  void set(size_t lane, const Imath::Vec3<T>& v) {
    (*this)[0][lane] = v.x;
    (*this)[1][lane] = v.y;
    (*this)[2][lane] = v.z;
  }
};

// Only the active lanes hold values: clearing the rest would cost more than tracing a ray that misses.
struct Rays {
  Lanes3<double> origin;
  Lanes3<double> direction;  // unit
  Lanes<double> t_max;       // how far to look
  LaneMask active = 0;

  void add(size_t lane, const Vec3& from, const Vec3& towards, double distance = kInfinity) {
    origin.set(lane, from);
    direction.set(lane, towards);
    t_max[lane] = distance;
    active |= lane_bit(lane);
  }
};

struct Hit {
  Vec3 normal;    // unit, and facing the ray
  double margin;  // a ray that starts this far along the normal is clear of the surface
  std::uint32_t object;
  MaterialId material_id;
  Color tint;
};

using Hits = std::array<Hit, kLanes>;

}  // namespace frond
