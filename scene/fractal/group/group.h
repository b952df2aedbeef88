// Kleinian groups: conformal maps and their inverses.
#pragma once

#include "scene/fractal/source.h"

namespace frond {

struct KleinianGroup {
  Code code;
  // Their images are drawn; a negative radius means the outside. With none, the limit set is drawn.
  std::vector<Ball> spheres;
  std::optional<double> min_radius;

  bool operator==(const KleinianGroup&) const = default;
};

Traits traits_of(const KleinianGroup& group);
Attractor analyse(const KleinianGroup& group);
LeafSource source_of(const KleinianGroup& group, const GeometrySpec& spec, Method method);
std::optional<double> dimension_of(const KleinianGroup& group, const Attractor& attractor);
std::vector<Point> sample_points(const KleinianGroup& group, const Attractor& attractor, size_t count,
                                 std::uint32_t addresses);

}  // namespace frond
