// Julia sets, as the attractors of the two roots that undo z^2 + c.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

struct JuliaSet {
  Code code;

  bool operator==(const JuliaSet&) const = default;
};

inline Code julia_code(std::complex<double> c) {
  return {.name = "julia", .maps = {JuliaRoot{c, 1}, JuliaRoot{c, -1}}, .planar = true};
}

Traits traits_of(const JuliaSet& set);
Attractor analyse(const JuliaSet& set);
LeafSource source_of(const JuliaSet& set, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const JuliaSet& set, const Attractor& attractor);

}  // namespace frond
