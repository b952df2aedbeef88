// The frame of each tier. A ray meets boxes in proportion to their area, so a frame is turned where that
// makes them smaller: a tetrahedron's box loses over a third.
#pragma once

#include "scene/graph/model.h"

namespace frond {

struct TierFrame {
  Box bounds;  // of the node, after the turn
  Mat3 turn;

  bool is_turned() const { return turn != Mat3(); }
  // The tier fills [-1, 1] along its longest axis.
  Affine from_node() const;
  Affine to_node() const;
};

// One for each node of the model's graph.
std::vector<TierFrame> frames_of(const Model& model);

// Around the instance's result, after the turn of the frame that holds it.
Box instance_bounds(const Instance& instance, const TierFrame& parent, const TierFrame& child);

}  // namespace frond
