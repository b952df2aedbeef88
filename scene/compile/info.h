// The figures that `render info` prints.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "scene/compile/compile.h"

namespace frond {

struct ObjectInfo {
  std::string name;
  int maps = 0;
  std::optional<double> contraction;  // the largest ratio of a map; none for a Julia set
  std::optional<double> dimension;    // the similarity dimension
  bool dimension_is_estimate = true;
  Strategy strategy;
  double leaves = 0;                   // can pass 2^64
  Box bounds;                          // in scene units
  double memory = 0;                   // bytes, ready to trace; what objects share is counted once
  std::optional<double> error_bound;   // on the distance from the attractor, in scene units
  std::optional<double> error_pixels;  // the same, where the object is nearest to the camera
};

std::vector<ObjectInfo> describe(const CompiledScene& compiled);

}  // namespace frond
