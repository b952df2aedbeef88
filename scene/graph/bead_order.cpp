#include "scene/graph/bead_order.h"

#include "scene/base/stretch.h"

namespace frond {

void add_ball(const GeometrySpec& spec, const Ball& ball, double pixel, MaterialId material_id,
              PointCloud& cloud) {
  constexpr double kLargestBead = 200;  // in pixels; it is stored in floats
  const Affine frame = spec.transform * Affine{diagonal(Vec3(ball.radius)), ball.center};
  const double radius = norm(frame.linear);
  if (spec.in_doubles || radius > kLargestBead * pixel ||
      (radius > 2 * pixel && !is_similarity(frame.linear))) {
    const bool is_round = spec.primitive == Shape::kSphere || !is_similarity(frame.linear);
    cloud.add_leaf(
        {{spec.primitive, is_round ? frame : Affine{diagonal(Vec3(radius)), frame.offset}}, material_id});
  } else {
    cloud.add_bead(frame.offset, radius, material_id);
  }
}

}  // namespace frond
