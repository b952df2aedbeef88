// Puts leaves that cannot be instanced into a graph.
#pragma once

#include "scene/fractal/sink.h"
#include "scene/graph/graph.h"
#include "scene/graph/packing.h"

namespace frond {

// Splits them into nodes that are small enough to trace in floats, and returns an instance of the whole.
Instance store_leaves(LeafSink sink, Shape bead_shape, Graph& graph);

// The same for grids of packed beads.
Instance store_grids(std::vector<PlacedGrid> grids, Shape shape, Graph& graph);

}  // namespace frond
