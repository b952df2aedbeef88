// Rays are traced sixteen at a time, one to a lane.
#pragma once

#include "scene/base/lanes.h"
#include "scene/base/ray.h"
#include "scene/graph/graph.h"

namespace frond {

struct Rays {
  Lanes3<double> origin{};
  Lanes3<double> direction{};  // unit
  Lanes<double> t_max{};
  LaneMask active = 0;
  LaneMask found = 0;  // those that hit something

  void add(size_t lane, const Ray& ray, double distance = kInfinity) {
    origin.set(lane, ray.origin);
    direction.set(lane, ray.direction);
    t_max[lane] = distance;
    active |= lane_bit(lane);
  }
  Ray operator[](size_t lane) const { return {origin.get(lane), direction.get(lane)}; }
};

enum class Coherence : std::uint8_t {
  kIncoherent,  // a ray's result cannot depend on the others
  kCoherent,    // a packet is nearly one ray: faster, but the others may settle which of two leaves it hits
                // first
};

enum class Side : std::uint8_t { kOutside, kInside };

// As an object, with one of these two materials.
inline constexpr std::uint32_t kGround = 0xffffffff;
inline constexpr MaterialId kLand = 0;
inline constexpr MaterialId kWater = 1;

// On its way out through the tiers, `normal` is a gradient whose length is that of one unit of the leaf's
// tier, inverted, and `margin` is in that unit.
struct Hit {
  Vec3 normal;         // unit, and facing the ray
  double margin;       // a ray that starts this far along the normal is clear of the surface
  std::uint64_t leaf;  // its number among all the object's leaves, modulo 2^64
  std::uint32_t object;
  MaterialId material_id;
  Side side;  // that the ray comes from
  Color tint;
  bool on_cut;  // on the flat face that a cut leaves
};

// One for each lane. Only those of the rays that hit something mean anything.
struct Hits {
  Lanes3<double> normal;
  Lanes<double> margin;
  Lanes<std::uint64_t> leaf;
  Lanes3<float> tint;
  Lanes<std::uint32_t> object;
  Lanes<MaterialId> material_id;
  LaneMask from_inside = 0;
  LaneMask on_cut = 0;

  Hit operator[](size_t lane) const {
    return {normal.get(lane),  margin[lane],
            leaf[lane],        object[lane],
            material_id[lane], has_lane(from_inside, lane) ? Side::kInside : Side::kOutside,
            tint.get(lane),    has_lane(on_cut, lane)};
  }
  void set(size_t lane, const Hit& hit) {
    normal.set(lane, hit.normal);
    margin[lane] = hit.margin;
    leaf[lane] = hit.leaf;
    tint.set(lane, hit.tint);
    object[lane] = hit.object;
    material_id[lane] = hit.material_id;
    from_inside = (from_inside & ~lane_bit(lane)) | LaneMask{hit.side == Side::kInside} << lane;
    on_cut = (on_cut & ~lane_bit(lane)) | LaneMask{hit.on_cut} << lane;
  }
};

struct Intersection {
  double distance;
  Hit hit;
};

// How far off a test can put a hit, in the frame of its tier.
inline constexpr double kFloatRounding = 2e-6;
inline constexpr double kDoubleRounding = 1e-12;

// Turns a hit that has come out through all the tiers into one in the world.
inline void finish_hit(Hit& hit, const Vec3& origin, double distance) {
  constexpr double kWorldRounding = 1e-15;
  const double tier_unit = 1 / std::sqrt(hit.normal.length2());
  hit.normal *= tier_unit;
  hit.margin = hit.margin * tier_unit + kWorldRounding * (max_of(absolute(origin)) + distance);
}

// 0 or 1, and hidden from the compiler, which would turn arithmetic on it back into a branch that cannot be
// predicted.
inline size_t opaque(bool condition) {
  size_t bit = condition ? 1 : 0;
  asm("" : "+r"(bit));
  return bit;
}

}  // namespace frond
