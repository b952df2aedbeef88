// A map that bends space, and so shares no pieces.
#pragma once

#include <variant>

#include "scene/warp/conformal.h"
#include "scene/warp/formula.h"
#include "scene/warp/lift.h"
#include "scene/warp/xform.h"

namespace frond {

using Formulas = std::vector<Formula>;  // for x, y and perhaps z

struct Warp {
  std::variant<Conformal, Formulas, Xform> bend;
  std::optional<Lift> lift;  // in place of what `bend` does to z

  // Some variations choose by chance.
  Vec3 operator()(const Vec3& point, Random& random) const {
    const Vec3 from(point.x, point.y, lift ? 0 : point.z);
    Vec3 image(0);
    if (const auto* conformal = std::get_if<Conformal>(&bend)) image = (*conformal)(from);
    if (const auto* xform = std::get_if<Xform>(&bend)) image = apply_xform(*xform, from, random);
    if (const auto* formulas = std::get_if<Formulas>(&bend)) {
      for (int axis = 0; const Formula& formula : *formulas) image[axis++] = formula(from);
    }
    if (lift) image.z = lift->q * point.z + lift->r;
    return image;
  }

  bool operator==(const Warp&) const = default;
};

}  // namespace frond
