#include "renderer/lights/beam.h"

namespace frond {

namespace {

BeamRay sun_ray(const DistantLight& sun, const Beam& beam, const Vec2& across, const Vec2f& on_light) {
  const LightSample towards = sample_cone({sun.direction, kInfinity, sun.sine, Color(1)}, on_light);
  const Vec3 direction = unit(towards.direction);
  const Vec3 up = direction.cross(column(frame_about(sun.direction), 0)).normalized(),
             right = up.cross(direction);
  Vec2 at = across * 2 - Vec2(1);
  double area = 4 * beam.target.radius * beam.target.radius;
  for (int axis = 0; beam.is_endless && axis < 2; ++axis) {
    const double stretch = 1 / std::max(1 - std::abs(at[axis]), 1e-6);
    at[axis] *= stretch;
    area *= stretch * stretch;
  }
  return {{beam.target.center + (right * at.x + up * at.y) * beam.target.radius, -direction},
          area * towards.weight.x};
}

// Each line through a ball meets its surface twice, so any point of that and any direction name a ray.
BeamRay lamp_ray(const SphereLight& lamp, const Beam& beam, const Vec2& across, const Vec2f& on_light) {
  const Vec3 normal = unit(Vec3(on_sphere(1 - 2 * on_light.x, on_light.y)));
  const Vec3 point = lamp.center + normal * lamp.radius;
  const bool all_round =
      beam.is_endless || (beam.target.center - lamp.center).length() <= beam.target.radius + lamp.radius;
  const Cone cone = all_round ? Cone{{0, 0, 1}, 0, 2, Color(0)}
                              : seen_from(SphereLight{beam.target.center, beam.target.radius}, point);
  const double widest = all_round ? 2
                                  : std::pow(beam.target.radius / cone.distance, 2) /
                                        (1 + std::sqrt(std::max(1 - cone.sine * cone.sine, 0.0)));
  const double drop = widest * across.x, angle = 2 * kPi * across.y, sine = std::sqrt(drop * (2 - drop));
  const Vec3 direction =
      frame_about(cone.axis) * Vec3(sine * std::cos(angle), sine * std::sin(angle), 1 - drop);
  const double cosine = normal.dot(direction);
  return {{point + direction * (-2 * lamp.radius * std::min(cosine, 0.0)), direction},
          kPi * 2 * kPi * widest * (lamp.radius > 0 ? 2 * std::abs(cosine) : 1)};
}

}  // namespace

BeamRay sample_beam(const Beam& beam, const Vec2& across, const Vec2f& on_light) {
  if (const auto* sun = std::get_if<DistantLight>(&beam.light)) return sun_ray(*sun, beam, across, on_light);
  return lamp_ray(std::get<SphereLight>(beam.light), beam, across, on_light);
}

const Color& power_of(const Beam& beam) {
  return std::visit([](const auto& light) -> const Color& { return light.power; }, beam.light);
}

double attenuation_gain(const Beam& beam, double distance) {
  const auto* lamp = std::get_if<SphereLight>(&beam.light);
  if (!lamp) return 1;
  const double reach = distance + lamp->radius + 1e-100;
  return reach * reach / lamp->attenuation.dot({1, reach, reach * reach});
}

}  // namespace frond
