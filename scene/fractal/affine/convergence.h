// Whether a code has an attractor, and how fast it closes in on it.
#pragma once

#include <string>

#include "scene/fractal/ifs/system.h"

namespace frond {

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

// Takes a fraction of a second at most, whatever the code.
Convergence convergence(const System& system);
inline Convergence convergence(const Code& code) { return convergence(compile(code)); }

// The ratio for each letter of the long words that shrink least, by the ratios of their maps.
double slowest_rate(const System& system);

}  // namespace frond
