#include "renderer/shade/lamp.h"

namespace frond {

std::vector<Lamp> lamps_of(const Scene& scene) {
  const Vec3 pivot = *scene.camera.look_at;
  std::vector<Lamp> lamps;
  for (const LightSettings& light : *scene.lights) {
    if (const auto* point = std::get_if<PointLight>(&light)) {
      const Vec3 position = point->orbit == 0
                                ? point->position
                                : pivot + rotation({0, 1, 0}, point->orbit) * (point->position - pivot);
      lamps.push_back({false, position, point->power, point->attenuation, point->radius});
    } else if (const auto* sun = std::get_if<SunLight>(&light)) {
      lamps.push_back({.distant = true,
                       .position = rotation({0, 1, 0}, sun->orbit) * sun->direction,
                       .power = sun->power,
                       .radius = std::sin(radians(std::min(sun->size, 179.0)) / 2)});
    }
  }
  return lamps;
}

Vec3 sample_cone(const Cone& cone, const Vec2f& point) {
  const double drop = point.x * cone.one_minus_cosine();
  const Vec2 ring = Vec2(on_circle(point.y)) * std::sqrt(drop * (2 - drop));
  return frame_about(cone.axis) * Vec3(ring.x, ring.y, 1 - drop);
}

double distance_to_surface(const Cone& cone, const Vec3& direction) {
  if (cone.distance == kInfinity) return kInfinity;
  const double inside = std::max(0.0, cone.sine2 - direction.cross(cone.axis).length2());
  return cone.distance * (direction.dot(cone.axis) - std::sqrt(inside));
}

}  // namespace frond
