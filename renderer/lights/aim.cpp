#include "renderer/lights/aim.h"

#include "renderer/geometry/solid.h"
#include "renderer/lights/cone.h"

namespace frond {
namespace {

// These work in the frame of the unit shape, from a point outside it.

Cone cone_of_unit_sphere(const Vec3& from) {
  const double distance = from.length();
  return {-from / distance, distance, 1 / distance, Color(0)};
}

// About the solid angle of the face that looks at the point, for each axis, as shares of 1.
Vec3 face_chances(const Vec3& from) {
  Vec3 chances;
  for (int axis = 0; axis < 3; ++axis) chances[axis] = std::max(std::abs(from[axis]) - 1, 0.0);
  return chances / (chances.x + chances.y + chances.z);
}

Vec3 towards_unit_cube(const Vec3& from, const Vec2f& point) {
  const Vec3 chances = face_chances(from);
  double across = point.x;
  const int axis = choose(chances.x, across)                             ? 0
                   : choose(chances.y / (chances.y + chances.z), across) ? 1
                                                                         : 2;
  Vec3 target;
  target[axis] = std::copysign(1.0, from[axis]);
  target[(axis + 1) % 3] = 2 * across - 1;
  target[(axis + 2) % 3] = 2 * double{point.y} - 1;
  return target - from;
}

double pdf_towards_unit_cube(const Ray& ray) {
  const Interval inside = interval_in(Box(Vec3(-1), Vec3(1)), ray);
  if (inside.is_empty() || inside.near <= 0) return 0;
  const Vec3 face = absolute(inside.near_normal);
  return face_chances(ray.origin).dot(face) / 4 * inside.near * inside.near /
         absolute(ray.direction).dot(face);
}

}  // namespace

double radius_of(const Solid& solid) {
  const Mat3& m = solid.frame.linear;
  return std::sqrt(row(m, 0).length2() + row(m, 1).length2() + row(m, 2).length2());
}

Aim aim_at(const Solid& solid, const Vec3& from, Vec2f point) {
  const Mat3 to_unit = solid.frame.linear.gjInverse();
  const Vec3 local = to_unit * (from - solid.frame.offset);
  const bool round = solid.shape == Shape::kSphere;
  const bool inside = (round ? local.length() : max_component(absolute(local))) <= 1 + 1e-9;
  // From close by, some directions would be picked too seldom, so a share of the rays go anywhere.
  const bool close = (from - solid.frame.offset).length() < (round ? 0.7 : 1.2) * radius_of(solid);
  const float blind = inside ? 1 : close ? 0.3f : 0;

  Vec3 direction;
  if (choose(blind, point.y)) {
    direction = Vec3(on_sphere(1 - 2 * point.x, point.y));
  } else {
    const Vec3 towards =
        round ? in_cone(cone_of_unit_sphere(local).axis, cone_of_unit_sphere(local).drop(), point)
              : towards_unit_cube(local, point);
    direction = solid.frame.linear * towards;
  }
  direction.normalize();
  if (inside) return {direction, 1 / (4 * kPi)};

  // A linear map changes solid angles by its determinant, over the cube of its stretch.
  const Vec3 stretched = to_unit * direction;
  const double stretch = stretched.length();
  const Ray ray{local, stretched / stretch};
  const Cone cone = cone_of_unit_sphere(local);
  const double aimed = !round                          ? pdf_towards_unit_cube(ray)
                       : contains(cone, ray.direction) ? 1 / (2 * kPi * cone.drop())
                                                       : 0;
  return {direction,
          blind / (4 * kPi) + (1 - blind) * aimed * std::abs((to_unit * (1 / stretch)).determinant())};
}

}  // namespace frond
