// Maps that take spheres to spheres. In inversive coordinates a sphere is a vector of five numbers, and each
// such map is a matrix that keeps their Lorentz product.
#pragma once

#include <array>
#include <complex>
#include <optional>

#include "scene/base/geometry.h"

namespace frond {

// A sphere of curvature b is (b * centre, b, b |centre|^2 - 1/b). A point of hyperbolic space, at the height
// 1/b over `centre`, has + 1/b instead.
struct Inversive {
  Vec3 moment{0};
  double curvature = 0;
  double cocurvature = 0;

  Vec3 center() const { return moment / curvature; }
  Inversive operator+(const Inversive& o) const {
    return {moment + o.moment, curvature + o.curvature, cocurvature + o.cocurvature};
  }
  Inversive operator*(double by) const { return {moment * by, curvature * by, cocurvature * by}; }
  Inversive operator-(const Inversive& o) const { return *this + o * -1; }
  bool operator==(const Inversive&) const = default;
};

// Of two spheres, the cosine of their angle: -1 if they touch. Of two points, minus the cosh of their
// distance.
inline double lorentz(const Inversive& a, const Inversive& b) {
  return a.moment.dot(b.moment) - (a.curvature * b.cocurvature + a.cocurvature * b.curvature) / 2;
}

// A negative radius means the outside.
inline Inversive inversive(const Ball& ball) {
  return Inversive{ball.center, 1, ball.center.length2() - ball.radius * ball.radius} * (1 / ball.radius);
}
inline Ball ball_from(const Inversive& sphere) { return {sphere.center(), 1 / sphere.curvature}; }

inline Inversive hyperbolic_point(const Vec3& foot, double height) {
  return Inversive{foot, 1, foot.length2() + height * height} * (1 / height);
}

struct Conformal {
  std::array<Inversive, 5> columns{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}, {Vec3(0), 1}, {Vec3(0), 0, 1}}};

  Inversive operator()(const Inversive& v) const {
    return columns[0] * v.moment.x + columns[1] * v.moment.y + columns[2] * v.moment.z +
           columns[3] * v.curvature + columns[4] * v.cocurvature;
  }
  Vec3 operator()(const Vec3& point) const { return (*this)(Inversive{point, 1, point.length2()}).center(); }
  bool operator==(const Conformal&) const = default;
};

// Applies `inner` first.
inline Conformal operator*(const Conformal& outer, Conformal inner) {
  for (Inversive& column : inner.columns) column = outer(column);
  return inner;
}

Conformal inverse(const Conformal& map);

// Inversion in a sphere, or reflection in a plane. `mirror` need not be normalised.
Conformal inversion(const Inversive& mirror);

// z -> (az + b) / (cz + d) on the xy-plane, and Poincare's extension of that to space. ad - bc must not be
// zero.
using MobiusCoefficients = std::array<std::complex<double>, 4>;
Conformal mobius(const MobiusCoefficients& m);

// Nothing unless it is a similarity; one of the xy-plane that drops z counts.
std::optional<Conformal> as_conformal(const Affine& map);

bool keeps_xy_plane(const Conformal& map);

}  // namespace frond
