// How fast the number of pieces grows as they get smaller.
#pragma once

#include <optional>

#include "scene/fractal/ifs/system.h"

namespace frond {

// The root of Moran's equation, through the automaton. For maps that stretch unevenly it is Falconer's
// singular value form, an estimate. `rank` is 2 for a flat code, else 3. None if there is no root.
std::optional<double> similarity_dimension(const System& system, int rank);

// The same, with each word's largest stretch as its size. It tells how fast the work of dividing by size
// grows.
double division_dimension(const System& system);

}  // namespace frond
