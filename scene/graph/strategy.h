// How an object is to be built, and why.
#pragma once

#include <string>
#include <vector>

#include "scene/fractal/source.h"

namespace frond {

struct Strategy {
  Method method = Method::kDeterministic;
  bool exact = false;        // the leaves are images of the generator, in shared tiers
  std::optional<int> depth;  // of those tiers
  LeafSource source;         // of any other leaves, which are stored
  bool may_pack = false;     // in grids, if there are too many to store one by one
  std::vector<std::string> reasons;
  std::vector<std::string_view> idle_keys;  // that the scene gave, and that this way of building does not use
  std::vector<std::string> notes;           // these name every idle key
};

// `pixel` is the finest on the object. Without it, exact leaves are never taken to be too crowded to trace.
// The survey's hulls are not read, so that they can depend on the choice.
Strategy choose_strategy(const Survey& survey, std::optional<double> pixel = std::nullopt);

// Whether a map flattens space so far that exact leaves under it must be made `floor` thick.
bool needs_thickening(const Affine& map, const GeometrySpec& spec, double floor);

}  // namespace frond
