// Vectors, boxes and affine maps. Imath supplies the types; here a matrix acts on column vectors.
#pragma once

#include <Imath/ImathBox.h>
#include <Imath/ImathMatrix.h>
#include <Imath/ImathVec.h>

#include <algorithm>
#include <limits>
#include <numbers>
#include <span>

namespace frond {

using Vec2 = Imath::V2d;
using Vec3 = Imath::V3d;
using Vec3f = Imath::V3f;
using Mat3 = Imath::M33d;  // m[row][column]; the identity by default
using Box = Imath::Box3d;  // empty by default
using Color = Imath::V3f;  // linear sRGB

class Random;

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Every unit shape lies in it.
inline const Box kUnitCube(Vec3(-1), Vec3(1));

constexpr double radians(double angle) { return angle * (kPi / 180); }
constexpr double degrees(double angle) { return angle * (180 / kPi); }

template <class T>
T max_component(const Imath::Vec3<T>& v) {
  return std::max(v.x, std::max(v.y, v.z));
}
inline Vec3 absolute(const Vec3& v) { return {std::abs(v.x), std::abs(v.y), std::abs(v.z)}; }
// Quicker than normalized(), which also guards against lengths near zero.
template <class T>
Imath::Vec3<T> unit(const Imath::Vec3<T>& v) {
  return v * (1 / std::sqrt(v.length2()));
}
inline float luminance(const Color& c) { return 0.2126f * c.x + 0.7152f * c.y + 0.0722f * c.z; }

inline Vec3 row(const Mat3& m, int i) { return {m[i][0], m[i][1], m[i][2]}; }
inline Vec3 column(const Mat3& m, int j) { return {m[0][j], m[1][j], m[2][j]}; }
inline Mat3 diagonal(const Vec3& d) { return {d.x, 0, 0, 0, d.y, 0, 0, 0, d.z}; }
inline Mat3 from_rows(std::span<const double> n) {
  return {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8]};
}
inline Mat3 from_columns(const Vec3& a, const Vec3& b, const Vec3& c) {
  return {a.x, b.x, c.x, a.y, b.y, c.y, a.z, b.z, c.z};
}
inline Vec3 operator*(const Mat3& m, const Vec3& v) {
  return {row(m, 0).dot(v), row(m, 1).dot(v), row(m, 2).dot(v)};
}
inline Vec3 transpose_times(const Mat3& m, const Vec3& v) {
  return {column(m, 0).dot(v), column(m, 1).dot(v), column(m, 2).dot(v)};
}

struct Ball {
  Vec3 center{0};
  double radius = 0;

  bool operator==(const Ball&) const = default;
};

inline Box box_around(const Ball& ball) {
  return {ball.center - Vec3(ball.radius), ball.center + Vec3(ball.radius)};
}
inline Ball ball_around(const Box& box) { return {box.center(), box.size().length() / 2}; }

// x -> linear * x + offset.
struct Affine {
  Mat3 linear;
  Vec3 offset{0};

  Vec3 operator()(const Vec3& x) const { return linear * x + offset; }
  bool operator==(const Affine&) const = default;
};

// Applies `inner` first.
inline Affine operator*(const Affine& outer, const Affine& inner) {
  return {outer.linear * inner.linear, outer(inner.offset)};
}
inline Affine translation(const Vec3& by) { return {Mat3(), by}; }
inline Affine scaling(double by) { return {diagonal(Vec3(by)), Vec3(0)}; }

// Counter-clockwise seen from the tip of the axis, which need not be a unit vector. Exact at right angles.
Mat3 rotation(const Vec3& axis, double angle_degrees);

// A unit vector, by degrees from +z towards +x and up from the ground.
Vec3 direction_at(double azimuth, double elevation);
// A unit vector, uniform over the sphere.
Vec3 random_direction(Random& random);

// The map must not be singular.
Affine inverse(const Affine& map);

// Columns: two unit vectors at right angles to the unit vector `z`, then `z`. Right-handed.
inline Mat3 frame_about(const Vec3& z) {
  const double sign = std::copysign(1.0, z.z);
  const double a = -1 / (sign + z.z);
  const double b = z.x * z.y * a;
  return from_columns({1 + sign * z.x * z.x * a, sign * b, -sign * z.x}, {b, sign + z.y * z.y * a, -z.y}, z);
}

// The smallest box around the image of a box.
Box transformed(const Affine& map, const Box& box);

}  // namespace frond
