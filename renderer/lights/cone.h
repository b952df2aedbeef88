// Point lights and suns. From any one place, each is a cone of directions, or a single one.
#pragma once

#include "renderer/lights/light_sample.h"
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
  double drop() const {
    return select(sine > 1, 2.0, sine * sine / (1 + std::sqrt(max_of(1 - sine * sine, 0.0))));
  }
  float pdf() const { return static_cast<float>(1 / (2 * kPi * drop())); }
  Color radiance() const { return power * static_cast<float>(1 / min_of(sine * sine, 1.0)); }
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
  const double reach = max_of(distance, light.radius);
  const double fading = light.attenuation.dot({1, reach, reach * reach});
  return {towards * per_distance, distance, select(sine > kLeastConeSine, sine, 0.0),
          light.power * static_cast<float>(min_of(1 / fading, 1e30))};
}

inline bool contains(const Cone& cone, const Vec3& direction) {
  const bool ahead =
      all_hold(direction.dot(cone.axis) > 0, direction.cross(cone.axis).length2() < cone.sine * cone.sine);
  return !all_hold(cone.sine <= 1, !ahead);
}

// The direction must be in the cone. From inside it is zero: a lamp is a ball of light, which nothing in it
// hides.
inline double distance_to_surface(const Cone& cone, const Vec3& direction) {
  const double inside = max_of(0.0, cone.sine * cone.sine - direction.cross(cone.axis).length2());
  const double share = select(cone.distance == kInfinity, 1.0, direction.dot(cone.axis) - std::sqrt(inside));
  return select(cone.sine > 1, 0.0, cone.distance * share);
}

inline LightSample sample_point(const Cone& cone) {
  return {cone.axis, cone.distance, cone.power * kPiFloat, kDeltaPdf};
}

// The light that arrives along one direction, if nothing is in the way.
inline LightSample sample_cone(const Cone& cone, const Vec2f& point) {
  const double drop = cone.drop();
  const Vec3 direction = in_cone(cone.axis, drop, point);
  // The radiance times the solid angle, in a form that holds for a point too.
  const float spread = select(cone.sine > 1, 4.0f, 2 / (2 - static_cast<float>(drop)));
  return {direction, distance_to_surface(cone, direction), cone.power * (kPiFloat * spread), cone.pdf()};
}

}  // namespace frond
