// Leaves that no tier can share, stored one by one.
#pragma once

#include "scene/fractal/sink.h"
#include "scene/graph/graph.h"

namespace frond {

// Cuts them into nodes that are small enough for floats, and returns the way to those.
Instance store_leaves(LeafSink sink, Shape bead_shape, Graph& graph);

}  // namespace frond
