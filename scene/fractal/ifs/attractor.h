// What can be known about a code's attractor before any of it is built.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scene/base/hull.h"
#include "scene/fractal/ifs/system.h"

namespace frond {

struct Derivation;
struct EscapeExtent;

enum class Contracts {
  kEveryMap,
  kLongerWords,  // some map stretches, but every long enough word shrinks
  kOnAverage,    // only random iteration can draw it, or its worst words barely shrink
  kNever,
};

struct Convergence {
  Contracts contracts = Contracts::kNever;
  double ratio = 0;     // the largest contraction ratio of a single map
  std::string problem;  // for kOnAverage and kNever: the cause, naming a map and its ratio
};

struct Attractor {
  // The `affine` maps of a flat code are completed here to scale across its plane too. That leaves the
  // attractor as it is, and gives its leaves a thickness.
  System system;
  Convergence convergence{Contracts::kLongerWords};
  int rank = 3;               // 2 for a flat code
  bool self_similar = false;  // every map is a similarity
  // One for each state of the automaton. If the code contracts only on average, rare far points are left out.
  std::vector<Hull> hulls;
  bool sampled = true;           // the hulls come from random iteration, since words do not give them
  Ball ball;                     // around every hull; of radius 1 if the attractor is a single point
  double largest_sphere = 0;     // of a group: its radius
  double counted_dimension = 0;  // of a group: how fast its leaves grow in number
  bool is_trimmed = false;       // some of it lies outside the hull
  std::vector<std::string> notes;
  std::shared_ptr<const Derivation> derivation;  // of a grammar
  std::shared_ptr<const EscapeExtent> extent;    // of an escape-time solid
};

// The attractor's hull, for each state of the automaton. Every long word must shrink.
std::vector<Hull> attractor_hulls(const System& system);

// The hulls, one for each state, after applying all the maps `steps` times. Each step also adds the state's
// `added`.
std::vector<Hull> iterated_hulls(const System& system, std::vector<Hull> start,
                                 const std::vector<Hull>& added, int steps);

}  // namespace frond
