// Where an escape-time set lies.
#pragma once

#include <vector>

#include "scene/fractal/marching/march.h"

namespace frond {

// A box that holds the set. Throws InputError, with no place, if it is empty or unbounded.
Box bounds_of(const EscapeRule& rule);

// Where random lines first meet the set. Fewer than `count`, if it is so thin that most lines miss it.
std::vector<EscapePoint> surface_points(const EscapeRule& rule, const Box& bounds, size_t count);

}  // namespace frond
