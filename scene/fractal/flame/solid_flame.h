// A flame as an object in a scene.
#pragma once

#include "scene/fractal/flame/flame.h"
#include "scene/fractal/source.h"

namespace frond {

struct SolidFlame {
  Code code;  // lists the flame's maps, for their number; `flame` is what runs
  Flame flame;

  bool operator==(const SolidFlame&) const = default;
};

SolidFlame solid_flame(const Flame& flame);

Traits traits_of(const SolidFlame& solid);
Attractor analyse(const SolidFlame& solid);
LeafSource source_of(const SolidFlame& solid, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const SolidFlame& solid, const Attractor& attractor);
std::vector<Point> sample_points(const SolidFlame& solid, const Attractor& attractor, size_t count,
                                 std::uint32_t addresses);

}  // namespace frond
