// One map of a code, of any kind.
#pragma once

#include <complex>
#include <variant>

#include "scene/base/geometry.h"
#include "scene/fractal/maps/conformal.h"
#include "scene/fractal/maps/formula.h"
#include "scene/fractal/maps/xform.h"

namespace frond {

// What a map of the plane does to the third coordinate: z' = q z + r.
struct Lift {
  double q = 0;
  double r = 0;

  bool operator==(const Lift&) const = default;
};

// A map that is not affine. It does not keep rays straight, so the pieces that it makes cannot be instances.
struct NonlinearMap {
  std::variant<Conformal, Formulas, Xform> function;
  std::optional<Lift> lift;  // in place of what `function` does to z

  // Some variations use random numbers.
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

// One of the two maps that undo z^2 + c: u = x + iy goes to sign * sqrt(u - c).
struct JuliaRoot {
  std::complex<double> c;
  double sign = 1;
  Lift lift;

  Vec3 operator()(const Vec3& point) const;
  bool operator==(const JuliaRoot&) const = default;
};

// A 2-D affine map has zeros in its third row and column.
struct Map : std::variant<Affine, JuliaRoot, NonlinearMap> {
  using variant::variant;

  Vec3 operator()(const Vec3& point, Random& random) const {
    if (const auto* affine = std::get_if<Affine>(this)) return (*affine)(point);
    if (const auto* nonlinear = std::get_if<NonlinearMap>(this)) return (*nonlinear)(point, random);
    return std::get<JuliaRoot>(*this)(point);
  }

  // Without a Random, a stochastic map always makes the same choice.
  Vec3 operator()(const Vec3& point) const {
    Random random(0);
    return (*this)(point, random);
  }
};

inline bool is_affine(const Map& map) { return std::holds_alternative<Affine>(map); }

// An affine map itself. Of any other, the coordinates on which it is affine, with zeros for the rest.
Affine affine_part(const Map& map);

// A point from which iteration can reach the attractor.
Vec3 starting_point(const Map& map);

// Whether the map takes the xy-plane into itself.
bool keeps_xy_plane(const Map& map);

// The map with zeros in its third row and column.
Affine flattened(Affine map);

// The map, which must keep the xy-plane, with this action on the third coordinate.
Map lifted(const Map& map, const Lift& lift);

// Number by number, from `a` at t = 0 to `b` at t = 1. They must be of one kind, and not nonlinear.
Map blend(const Map& a, const Map& b, double t);

// Nothing unless it takes every sphere to a sphere.
std::optional<Conformal> as_conformal(const Map& map);

// Whether it uses random numbers, so that a point has no single image.
bool is_stochastic(const Map& map);

}  // namespace frond
