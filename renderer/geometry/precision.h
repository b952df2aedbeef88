// Leaves are tested in floats, unless their tier is so large that the rounding would show.
#pragma once

#include "renderer/geometry/bvh16.h"
#include "scene/stage/stage.h"

namespace frond {

// The most that a surface may be out of place: a part of a pixel, and little beside the smallest object.
double tolerance_of(const Stage& stage);

// One for each node of the graph.
std::vector<Precision> precisions_for(const Model& model, double tolerance);

}  // namespace frond
