// The spheres of a group, or beads on its limit set.
#pragma once

#include <set>

#include "scene/graph/bead_order.h"

namespace frond {

bool add_group(const BeadOrder& order, PointCloud& cloud, std::set<std::string>& notes);

}  // namespace frond
