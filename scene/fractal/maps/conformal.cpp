#include "scene/fractal/maps/conformal.h"

#include "scene/base/stretch.h"

namespace frond {

namespace {

template <class Linear>
Conformal matrix_of(Linear linear) {
  Conformal map;
  for (Inversive& column : map.columns) column = linear(column);
  return map;
}

}  // namespace

// The matrix keeps the Lorentz product, so its inverse is its adjoint under that product.
Conformal inverse(const Conformal& map) {
  const auto& c = map.columns;
  return matrix_of([&](const Inversive& v) {
    return Inversive{
        {lorentz(c[0], v), lorentz(c[1], v), lorentz(c[2], v)}, -2 * lorentz(c[4], v), -2 * lorentz(c[3], v)};
  });
}

Conformal inversion(const Inversive& mirror) {
  return matrix_of(
      [&](const Inversive& v) { return v - mirror * (2 * lorentz(v, mirror) / lorentz(mirror, mirror)); });
}

// A vector is the Hermitian matrix H = [[cocurvature, x + iy], [x - iy, curvature]], which goes to M H M*.
Conformal mobius(const MobiusCoefficients& m) {
  const double size = std::abs(m[0] * m[3] - m[1] * m[2]);
  return matrix_of([&](const Inversive& v) {
    const std::complex<double> across(v.moment.x, v.moment.y);
    const auto entry = [&](size_t row, size_t column) {
      return ((m[row] * v.cocurvature + m[row + 1] * std::conj(across)) * std::conj(m[column]) +
              (m[row] * across + m[row + 1] * v.curvature) * std::conj(m[column + 1])) /
             size;
    };
    return Inversive{
        {entry(0, 2).real(), entry(0, 2).imag(), v.moment.z}, entry(2, 2).real(), entry(0, 0).real()};
  });
}

std::optional<Conformal> as_conformal(const Affine& map) {
  Mat3 linear = map.linear;
  const double scale = norm(linear);
  if (row(linear, 2) == Vec3(0) && column(linear, 2) == Vec3(0)) linear[2][2] = scale;
  if (scale == 0 || !is_similarity(linear)) return std::nullopt;
  return matrix_of([&](const Inversive& v) {
    const Vec3 turned = linear * v.moment / scale;
    const double curvature = v.curvature / scale;
    return Inversive{turned + map.offset * curvature, curvature,
                     v.cocurvature * scale + 2 * turned.dot(map.offset) + map.offset.length2() * curvature};
  });
}

bool keeps_xy_plane(const Conformal& map) {
  return std::abs(std::abs(map.columns[2].moment.z) - 1) < 1e-12 && map.columns[2].curvature == 0 &&
         map.columns[2].cocurvature == 0;
}

}  // namespace frond
