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

// Goes through the words themselves: for the condensation, and with a `depth` for a bead at each word.
Slack add_words(const LeafRequest& request, LeafSink& sink);

}  // namespace frond
