// Where a Growth ends: the leaves of foliage, and what can be told of a plant without building it.
#pragma once

#include "scene/fractal/plant/growth.h"

namespace frond {

// A leaf of that length, whose stalk is at the foot of the piece that `map` places. It points along the
// piece's y, and turns its face towards `up`, unless the code is flat. Which side that is depends on
// the map `at_rest`, so that wind cannot flip it. `key` seeds how far it curls.
Solid foliage_leaf(const Mesh& leaf, const Affine& map, const Mat3& at_rest, double length,
                   const std::optional<Vec3>& up, std::uint64_t key);

// The hull of the first `copies` variants together, before the transform. `generator` is the hull of the
// survey's generator.
Hull grown_hull(const Survey& survey, const Hull& generator, size_t copies);

// A point of a random last piece of that copy, before the transform. Nothing if it was dropped.
std::optional<Vec3> random_tip(const Survey& survey, Growth& growth, size_t copy, Random& random);

}  // namespace frond
