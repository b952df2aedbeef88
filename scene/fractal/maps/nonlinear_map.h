// A map that is not affine. It does not keep rays straight, so the pieces that it makes cannot be instances.
#pragma once

#include <variant>

#include "scene/fractal/maps/conformal.h"
#include "scene/fractal/maps/formula.h"
#include "scene/fractal/maps/lift.h"
#include "scene/fractal/maps/xform.h"

namespace frond {

struct NonlinearMap {
  std::variant<Conformal, Formulas, Xform> function;
  std::optional<Lift> lift;  // in place of what `function` does to z

  // Some variations choose by chance.
  Vec3 operator()(const Vec3& point, Random& random) const {
    const Vec3 from(point.x, point.y, lift ? 0 : point.z);
    Vec3 image(0);
    if (const auto* conformal = std::get_if<Conformal>(&function)) image = (*conformal)(from);
    if (const auto* xform = std::get_if<Xform>(&function)) image = apply_xform(*xform, from, random);
    if (const auto* formulas = std::get_if<Formulas>(&function)) image = (*formulas)(from);
    if (lift) image.z = lift->q * point.z + lift->r;
    return image;
  }

  bool operator==(const NonlinearMap&) const = default;
};

}  // namespace frond
