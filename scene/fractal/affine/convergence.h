// Whether a code has an attractor, and how fast it closes in on it.
#pragma once

#include "scene/fractal/ifs/attractor.h"

namespace frond {

// Takes a fraction of a second at most, whatever the code.
Convergence convergence(const System& system);
inline Convergence convergence(const Code& code) { return convergence(compile(code)); }

// The contraction per letter of the long words that shrink least, bounded by the product of their maps'
// ratios.
double slowest_rate(const System& system);

}  // namespace frond
