// Local search for a code, scored on its attractor. It sees what a collage cannot: a small gap in a collage,
// such as the fern's stem, is a gap in every part of the attractor.
#pragma once

#include "scene/base/random.h"
#include "scene/fit/copy.h"
#include "scene/fit/likeness.h"
#include "scene/fit/refine.h"

namespace frond::fit {

// Dots along a pixel's side, while searching. With only one, a large map leaves pinholes.
constexpr int kSearchFineness = 2;

// The objective: how many maps a code may have, and the penalty for each.
struct Terms {
  size_t most_maps = 0;
  double map_price = 0;  // the share of the loss that a map must save

  double cost_of(const Fitted& fitted) const;
};

// Adds, drops or replaces one map at random, refines all, and returns the better of that and `fitted`.
Fitted mended(const Pattern& pattern, const Terms& terms, const Fitted& fitted, Random& random,
              const StopTest& must_stop);

// Drops the maps that are not worth their price. A map that is flat to within a pixel becomes so exactly.
Fitted simplified(const Target& target, const Terms& terms, Fitted fitted, int fineness,
                  const StopTest& must_stop);

}  // namespace frond::fit
