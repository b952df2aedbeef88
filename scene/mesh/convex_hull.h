// Convex hulls, by Qhull.
#pragma once

#include <span>

#include "scene/mesh/mesh.h"

namespace frond {

// Points in a plane or on a line give a hull that is a thousandth as thick as it is long. They must not all
// be the same.
Mesh convex_hull(std::span<const Vec3> points);

}  // namespace frond
