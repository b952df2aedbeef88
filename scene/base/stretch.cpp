#include "scene/base/stretch.h"

#include <Imath/ImathMatrixAlgo.h>

#include <cmath>

namespace frond {

Svd svd(const Mat3& m) {
  Svd result;
  Imath::jacobiSVD(m, result.u, result.values, result.v);
  return result;
}

Svd principal_axes(std::span<const Vec3> points, const Vec3& origin) {
  Mat3 moments(0.0);
  for (const Vec3& point : points) moments += Imath::outerProduct(point - origin, point - origin);
  return svd(moments);
}

double norm(const Mat3& m) {
  // The largest root of the characteristic cubic of the Gram matrix, scaled clear of underflow.
  const double scale = std::max({max_component(absolute(row(m, 0))), max_component(absolute(row(m, 1))),
                                 max_component(absolute(row(m, 2)))});
  if (!(scale > 1e-300)) return scale;
  const Mat3 unit = m * (1 / scale);
  const Mat3 gram = unit.transposed() * unit;
  const double mean = (gram[0][0] + gram[1][1] + gram[2][2]) / 3;
  const Mat3 rest = gram - diagonal(Vec3(mean));
  const double spread =
      std::sqrt((row(rest, 0).length2() + row(rest, 1).length2() + row(rest, 2).length2()) / 6);
  if (spread < 1e-14 * mean) return scale * std::sqrt(mean);
  const double cosine = std::clamp(rest.determinant() / (2 * spread * spread * spread), -1.0, 1.0);
  return scale * std::sqrt(mean + 2 * spread * std::cos(std::acos(cosine) / 3));
}

bool is_singular(const Mat3& m) {
  const Vec3 values = svd(m).values;
  return !(values.z > 1e-12 * values.x);
}

bool is_similarity(const Mat3& m) {
  const Vec3 values = svd(m).values;
  return values.x > 0 && values.z > 0.995 * values.x;
}

Mat3 thickened(const Mat3& m, double floor) {
  const Svd parts = svd(m);
  if (parts.values.z >= floor) return m;
  const Vec3 values(std::max(parts.values.x, floor), std::max(parts.values.y, floor), floor);
  return parts.u * diagonal(values) * parts.v.transposed();
}

}  // namespace frond
