// Point lights and suns. From any one place, each is a cone of directions, or a single one.
#pragma once

#include <vector>

#include "renderer/shade/bsdf.h"
#include "scene/scene.h"

namespace frond {

struct Lamp {
  bool distant = false;
  Vec3 position{0};  // of a distant lamp, the unit vector towards it
  Color power{1};
  Vec3 attenuation{1, 0, 0};
  double radius = 0;  // of a distant lamp, the sine of its angular radius
};

// With their orbits applied. The scene's defaults must have been chosen.
std::vector<Lamp> lamps_of(const Scene& scene);

// A lamp as seen from one place.
struct Cone {
  Vec3 axis;
  double distance;  // to its centre
  float sine2;      // of its half angle; zero for a point
  Color power;      // what a white surface that faces it shows

  float one_minus_cosine() const { return sine2 / (1 + std::sqrt(1 - sine2)); }
  float pdf() const { return kInversePi / (2 * one_minus_cosine()); }
  Color radiance() const { return power / sine2; }
};

inline Cone seen_from(const Lamp& lamp, const Vec3& place) {
  // Too narrow a cone for a float direction to hit is a point.
  const auto visible = [](double sine) {
    return sine > 1e-4 && sine < 1 ? static_cast<float>(sine * sine) : 0;
  };
  if (lamp.distant) return {lamp.position, kInfinity, visible(lamp.radius), lamp.power};
  const Vec3 towards = lamp.position - place;
  const double distance = std::sqrt(towards.length2()) + 1e-300;
  const double per_distance = 1 / distance;
  const double fading = lamp.attenuation.dot({1, distance, distance * distance});
  return {towards * per_distance, distance, visible(lamp.radius * per_distance),
          lamp.power * static_cast<float>(std::min(1 / fading, 1e30))};
}

// Uniform over the cone.
Vec3 sample_cone(const Cone& cone, const Vec2f& point);

// How far a ray goes to the lamp's surface. Its direction must be in the cone.
double distance_to_surface(const Cone& cone, const Vec3& direction);

inline bool contains(const Cone& cone, const Vec3& direction) {
  return direction.dot(cone.axis) > 0 && direction.cross(cone.axis).length2() < cone.sine2;
}

}  // namespace frond
