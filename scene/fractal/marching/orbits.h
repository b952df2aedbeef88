// Orbits, a point to a lane, and what they tell of the distance to the set.
#pragma once

#include <span>

#include "scene/base/lanes.h"
#include "scene/fractal/marching/steps.h"

namespace frond {

// A rule, and how far its orbits are followed.
struct Estimator {
  EscapeRule rule;
  int rounds = 0;
  double degree = 1;
  double far = 0;  // once an orbit is this far out, its estimate has most of its final size
  bool in_doubles = false;
  bool uses_neighbours = false;  // to measure how the steps stretch space, at four times the cost
};

enum class EstimateUse { kBounds, kMarching, kNormals };

// `detail` is the finest that must show, as a share of the set's largest coordinate.
Estimator estimator_for(const EscapeRule& rule, double detail, EstimateUse use);

// The most rows in one call. Each step goes through them all, so that it need not wait for the one before.
inline constexpr size_t kOrbitRows = 4;

template <class T>
struct Estimates {
  Lanes3<T> point{};
  Lanes<T> tolerance{};  // an orbit ends once it could only tell of detail finer than this

  // Found by estimate_distances.
  Lanes<T> distance;  // negative inside
  Lanes<T> round;     // that gave the distance
  Lanes<T> trap;      // how near the orbit came to the origin
};

// No lane can change what another finds.
void estimate_distances(const Estimator& estimator, std::span<Estimates<float>> rows);
void estimate_distances(const Estimator& estimator, std::span<Estimates<double>> rows);

// Sets each `distance` to a smooth number that grows away from the set, from the orbit after just its
// `round`.
void find_potentials(const Estimator& estimator, std::span<Estimates<float>> rows);
void find_potentials(const Estimator& estimator, std::span<Estimates<double>> rows);

}  // namespace frond
