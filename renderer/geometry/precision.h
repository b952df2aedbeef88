// Leaves are tested in floats, unless their tier is so large that the rounding would show.
#pragma once

#include "scene/compile/compile.h"

namespace frond {

enum class Precision { kFloat, kDouble };

struct Precisions {
  std::vector<Precision> of_tiers;
  // Cuts go this much deeper, in their tier's frame, so that one along the face of a leaf leaves no film of
  // it.
  double cut_inset = 0;

  bool operator==(const Precisions&) const = default;
};

// For the graph of one or more of its models.
Precisions precisions_for(const CompiledScene& compiled, const Graph& graph);

}  // namespace frond
