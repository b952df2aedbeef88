// Where a line is inside the union of all the objects.
#pragma once

#include "renderer/geometry/aggregate.h"

namespace frond {

// Appends the distances at which the ray enters and leaves it, in turn. It must start outside, and there must
// be no ground.
void find_crossings(const Aggregate& aggregate, const Ray& ray, std::vector<double>& distances);

}  // namespace frond
