// The inner loops, compiled for several instruction sets. The best that the processor has is picked at run
// time.
#pragma once

#include "renderer/geometry/tier.h"

namespace frond {

// Rays in one tier's frame. Doubles carry them from tier to tier, so that depth costs no precision.
struct TierRays {
  Lanes3<double> origin;
  Lanes3<double> direction;  // unit
  Lanes<double> start;       // the distance in the world at which `origin` lies
  Lanes<double> rate;        // distance in the world, for each unit here

  // The same in floats, for the tests within the tier.
  Lanes3<float> o;
  Lanes3<float> d;
  Lanes3<float> inverse_d;
  Lanes<float> t_max;

  // Only for leaves that are tested in doubles: how far to look, and the normal of what was found.
  Lanes<double> exact_t_max;
  Lanes3<double> exact_normal;
};

// Whether the ray enters that kExact leaf within its t_max, which is then lowered to it.
bool enter_exactly(const Bvh16& bvh, size_t slot, TierRays& frame, size_t lane);

// The part of a frame that the next one is made from. No `start` and `rate` stand for the world itself.
struct Outside {
  const Lanes3<double>& origin;
  const Lanes3<double>& direction;
  const Lanes<double>* start = nullptr;
  const Lanes<double>* rate = nullptr;
};

using Slots = Lanes<std::uint32_t>;

struct GridHit {
  float distance;  // in cells; at first, how far to look
  std::uint32_t bead = 0;
  Vec3 corner{0};  // of its brick
};

struct Kernels {
  // Takes rays through an instance and on to its tier's box. Returns those that reach it within their
  // `t_max`.
  LaneMask (*enter)(const TierInstance& instance, const Outside& outside, const Lanes<double>& t_max,
                    LaneMask lanes, TierRays& inside);
  // Returns the rays that enter a leaf, with their limits lowered to the nearest, and its slot.
  LaneMask (*nearest)(const Bvh16& bvh, TierRays& frame, LaneMask lanes, Slots& slots);
  // Returns the rays that enter any leaf.
  LaneMask (*any)(const Bvh16& bvh, TierRays& frame, LaneMask lanes, Slots& slots);
  // Whether the ray, in cells, enters a packed bead: the nearest, unless any will do.
  bool (*packed)(const BeadGrid& grid, Shape shape, const Ray& ray, const Vec3f& inverse_d, bool any,
                 GridHit& hit);
};

Kernels best_kernels();

// For every instruction set that this processor has, so that tests can compare them.
std::vector<Kernels> supported_kernels();

}  // namespace frond
