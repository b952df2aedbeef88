#include "scene/fractal/solid.h"

namespace frond {

Hull hull_of_solid(const Solid& solid) {
  Hull unit;
  if (solid.shape == Shape::kSphere) {
    // In its principal frame, so that a round one's extremes stay on the axes.
    Hull hull;
    const Svd parts = svd(solid.frame.linear);
    append_mapped({parts.u * diagonal(parts.values) * parts.u.transposed(), solid.frame.offset},
                  hull_of(Ball{Vec3(0), 1}), hull);
    return hull;
  }
  const bool round = solid.shape == Shape::kBranch;
  for (int corner = 0; corner < (round ? 8 : 4); ++corner) {
    const Vec3 rim = round ? rotation({0, 0, 1}, 45 * corner) * Vec3(1, 0, 0)
                           : rotation({0, 0, 1}, 90 * corner) * Vec3(1, 1, 0);
    unit.push_back(solid.frame(rim - Vec3(0, 0, 1)));
    unit.push_back(solid.frame(rim * solid.taper + Vec3(0, 0, 1)));
  }
  return unit;
}

Solid mapped(const Affine& map, const Solid& solid) {
  Solid result{solid.shape, map * solid.frame, solid.taper};
  Mat3& linear = result.frame.linear;
  linear = thickened(linear, std::max(1e-5 * norm(linear), 1e-100));
  return result;
}

}  // namespace frond
