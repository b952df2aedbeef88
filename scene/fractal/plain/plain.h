// One plain solid, which is no fractal at all. It is drawn as the generator of a code at depth 0.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

struct PlainShape {
  Code code;  // only its name
  Solid solid;
  std::shared_ptr<const Mesh> mesh;  // with kMesh

  bool operator==(const PlainShape&) const = default;
};

Traits traits_of(const PlainShape& shape);
Attractor analyse(const PlainShape& shape);
LeafSource source_of(const PlainShape& shape, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const PlainShape& shape, const Attractor& attractor);

// Random points on its surface.
std::vector<Point> sample_points(const PlainShape& shape, const Attractor& attractor, size_t count,
                                 std::uint32_t addresses);

// The settings that build it as a code at depth 0.
GeometrySpec spec_of(const PlainShape& shape);

}  // namespace frond
