// A flame as a solid: a bead for each cell that its points visit often enough, and a larger one where they
// crowd.
#pragma once

#include "scene/graph/bead_order.h"

namespace frond {

bool add_flame(const BeadOrder& order, PointCloud& cloud);

}  // namespace frond
