// A number, a vector or a colour that changes with time. It serves an animation's keys and a sweep's ranges.
#pragma once

#include <span>
#include <vector>

#include "scene/yaml/document.h"

namespace frond::yaml {

enum class Curve {
  kSmooth,  // a cubic spline, flattened wherever it would overshoot
  kLinear,
  kGeometric,
  kStep,
  kFlight,  // the spline as it is, so that a camera rounds its corners and its acceleration never jumps
};

struct Track {
  std::vector<NodePtr> keys;  // the values, as written
  std::vector<double> times;  // one for each key, rising
  Curve curve = Curve::kSmooth;
  std::vector<std::vector<double>> values;  // of each component at each key; logarithms if kGeometric
  std::vector<std::vector<double>> slopes;  // likewise, of the spline
  bool is_list = false;
};

// Throws InputError unless the keys are all numbers, or all vectors or colours of one length.
Track read_track(std::span<const NodePtr> keys, std::vector<double> times, Curve curve);

// It holds before the first key and after the last. Its place is that of the key that it is heading for.
NodePtr value_at(const Track& track, double time);

}  // namespace frond::yaml
