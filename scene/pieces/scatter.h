// Where the copies of scattered objects stand.
#pragma once

#include <vector>

#include "scene/object.h"

namespace frond {

struct Copy {
  Vec2 place{0};  // [x, z]
  float scale = 1;
  float turn = 0;  // radians
  Color tint{1};
};

// Keeps `spacing` from its own copies and from `earlier` ones. `species` separates objects that share a seed.
// Throws InputError, with no place, if the copies do not fit.
std::vector<Copy> place_copies(const Scatter& scatter, std::uint64_t species,
                               const std::vector<Vec2>& earlier);

}  // namespace frond
