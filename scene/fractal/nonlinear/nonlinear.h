// The leaves of a code whose maps bend space.
#pragma once

#include "scene/fractal/affine/cover.h"
#include "scene/graph/bead_order.h"

namespace frond {

// Beads by the pixel. `cells` tells how many a cover takes.
bool add_bent_covers(const BeadOrder& order, const CellCount& cells, PointCloud& cloud);

// The generator's image under each word, for a code with a `depth` or a `generator`.
bool add_bent_words(const BeadOrder& order, PointCloud& cloud);

// Of those images, before the transform.
Hull hull_of_bent_words(const Survey& survey);

}  // namespace frond
