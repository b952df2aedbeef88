// Codes with a formula, a variation or a Möbius map. No two of their pieces have the same shape.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

struct NonlinearIfs {
  Code code;

  bool operator==(const NonlinearIfs&) const = default;
};

Traits traits_of(const NonlinearIfs& ifs);
Attractor analyse(const NonlinearIfs& ifs);
LeafSource source_of(const NonlinearIfs& ifs, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const NonlinearIfs& ifs, const Attractor& attractor);

// A CoverFinder that starts from the points of an orbit. It cannot bound its gap.
Cover nonlinear_cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses);

}  // namespace frond
