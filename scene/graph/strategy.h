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
  LeafSource source;         // finds the leaves, unless they are exact
  bool may_pack = false;     // beads may go into grids, if too many to store singly
  std::vector<std::string> reasons;
  std::vector<std::string_view> idle_keys;  // given by the scene, but not used by this strategy
  std::vector<std::string> notes;           // these name every idle key
};

// A pure function. `pixel` is the smallest size of a pixel on the object; without it, exact leaves are never
// rejected for overlapping too much. It does not read the survey's hulls, which depend on its choice.
Strategy choose_strategy(const Survey& survey, std::optional<double> pixel = std::nullopt);

// Whether a map flattens space so far that exact leaves under it must be made `floor` thick.
bool needs_thickening(const Affine& map, const GeometrySpec& spec, double floor);

}  // namespace frond
