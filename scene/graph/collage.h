// How far what is drawn can be from the true attractor, by the collage theorem.
#pragma once

#include "scene/graph/model.h"

namespace frond {

// An upper bound on the Hausdorff distance, in scene units. None where no bound is known: for a Julia set,
// and for a code that contracts only on average.
std::optional<double> error_bound(const Model& model);

}  // namespace frond
