#include "scene/base/geometry.h"

#include <cmath>

#include "scene/base/random.h"

namespace frond {

Mat3 rotation(const Vec3& axis, double angle_degrees) {
  const double angle = std::fmod(angle_degrees, 360);
  double c = std::cos(radians(angle));
  double s = std::sin(radians(angle));
  if (std::fmod(angle, 90) == 0) {
    c = std::round(c);
    s = std::round(s);
  }
  const Vec3 k = axis.normalized();
  const Mat3 cross(0, -k.z, k.y, k.z, 0, -k.x, -k.y, k.x, 0);
  return Mat3() + cross * s + cross * cross * (1 - c);
}

Vec3 direction_at(double azimuth, double elevation) {
  return column(rotation({0, 1, 0}, azimuth) * rotation({1, 0, 0}, -elevation), 2);
}

Vec3 random_direction(Random& random) {
  const double azimuth = random.uniform(0, 360);
  return direction_at(azimuth, degrees(std::asin(random.uniform(-1, 1))));
}

Affine inverse(const Affine& map) {
  const Mat3 linear = map.linear.gjInverse();
  return {linear, -(linear * map.offset)};
}

Box transformed(const Affine& map, const Box& box) {
  if (box.isEmpty()) return box;
  const Vec3 center = map(box.center());
  const Vec3 half = box.size() / 2;
  const Vec3 reach(absolute(row(map.linear, 0)).dot(half), absolute(row(map.linear, 1)).dot(half),
                   absolute(row(map.linear, 2)).dot(half));
  return {center - reach, center + reach};
}

}  // namespace frond
