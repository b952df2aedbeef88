// Leaves are tested in floats, unless their tier is so large that the rounding would show.
#pragma once

#include "renderer/geometry/bvh16.h"
#include "scene/compile/compile.h"

namespace frond {

// The most that a surface may be out of place: a part of a pixel, and little beside the smallest object.
double tolerance_of(const CompiledScene& compiled);

struct Precisions {
  std::vector<Precision> of_tiers;
  // Cuts go this much deeper, in their tier's frame, so that one along the face of a leaf leaves no film of
  // it.
  double cut_inset = 0;

  bool operator==(const Precisions&) const = default;
};

Precisions precisions_for(const Model& model, double tolerance);

}  // namespace frond
