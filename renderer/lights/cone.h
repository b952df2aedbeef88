// Point lights and suns. From any one place, each is a cone of directions, or a single one.
#pragma once

#include "renderer/sampling/warp.h"
#include "scene/base/ray.h"

namespace frond {

// In both, `power` is what a white surface that faces the light shows, before attenuation.
struct SphereLight {
  Vec3 center{0};
  double radius = 0;
  Color power{1};
  Vec3 attenuation{0, 0, 1};
  bool visible = false;
};

struct DistantLight {
  Vec3 direction{0, 1, 0};  // unit, towards it
  double sine = 0;          // of its angular radius
  Color power{1};
};

struct Cone {
  Vec3 axis;
  double distance;  // to the light's centre
  double sine;      // its radius over that: zero for a point, and past 1 from inside it
  Color power;

  // One less the cosine of the half angle. From inside, light comes from all sides.
  double drop() const { return sine > 1 ? 2 : sine * sine / (1 + std::sqrt(1 - sine * sine)); }
  float pdf() const { return static_cast<float>(1 / (2 * kPi * drop())); }
  Color radiance() const { return sine > 1 ? power : power * static_cast<float>(1 / (sine * sine)); }
};

// A narrower cone would fall between two float directions, so it counts as a point.
inline constexpr double kLeastConeSine = 1e-6;

inline Cone seen_from(const DistantLight& light, const Vec3& /*place*/) {
  return {light.direction, kInfinity, light.sine > kLeastConeSine ? light.sine : 0, light.power};
}

inline Cone seen_from(const SphereLight& light, const Vec3& place) {
  const Vec3 towards = light.center - place;
  const double distance = std::sqrt(towards.length2()) + 1e-300;
  const double per_distance = 1 / distance;
  const double sine = light.radius * per_distance;
  const double reach = std::max(distance, light.radius);
  const double fading = light.attenuation.dot({1, reach, reach * reach});
  return {towards * per_distance, distance, sine > kLeastConeSine ? sine : 0,
          light.power * static_cast<float>(std::min(1 / fading, 1e30))};
}

inline bool contains(const Cone& cone, const Vec3& direction) {
  return cone.sine > 1 ||
         (direction.dot(cone.axis) > 0 && direction.cross(cone.axis).length2() < cone.sine * cone.sine);
}

// The direction must be in the cone. From inside it is zero: a lamp is a ball of light, which nothing in it
// hides.
inline double distance_to_surface(const Cone& cone, const Vec3& direction) {
  if (cone.distance == kInfinity || cone.sine == 0) return cone.distance;
  if (cone.sine > 1) return 0;
  const double inside = std::max(0.0, cone.sine * cone.sine - direction.cross(cone.axis).length2());
  return cone.distance * (direction.dot(cone.axis) - std::sqrt(inside));
}

inline Vec3 sample_cone(const Cone& cone, const Vec2f& point) {
  return cone.sine == 0 ? cone.axis : in_cone(cone.axis, cone.drop(), point);
}

}  // namespace frond
