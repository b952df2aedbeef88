// Codes whose maps only turn, stretch and shift.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

struct AffineIfs {
  Code code;

  bool operator==(const AffineIfs&) const = default;
};

Traits traits_of(const AffineIfs& ifs);
Attractor analyse(const AffineIfs& ifs);
LeafSource source_of(const AffineIfs& ifs, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const AffineIfs& ifs, const Attractor& attractor);

// Walks the tree of words, adding the condensation solids at each, and with a `depth` a bead for each last
// word.
Slack add_words(const LeafRequest& request, LeafSink& sink);

}  // namespace frond
