// Hulls and meshes as an object's leaves, and the planes that cut it.
#pragma once

#include "scene/fractal/ifs/attractor.h"
#include "scene/fractal/spec.h"

namespace frond {

// Exact if it has few corners. Otherwise its corners are the attractor's extremes in some hundred directions.
Mesh hull_mesh(const Attractor& attractor);

// The part that the planes keep, or all of it if they keep nothing.
Hull after_cuts(Hull hull, std::span<const HalfSpace> cuts);

}  // namespace frond
