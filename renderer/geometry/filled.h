// Some codes, such as eight half cubes, make a plain block. A ray inside one need not visit every leaf.
#pragma once

#include "scene/graph/graph.h"

namespace frond {

// Whether the matrix takes a box whose sides lie along the axes to another such box.
bool keeps_boxes_upright(const Mat3& m);

// For each node, whether its leaves are upright cubes that inherit their material and leave no gap in its
// box.
std::vector<bool> filled_nodes(const Graph& graph);

}  // namespace frond
