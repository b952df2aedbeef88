#include "renderer/media/mist.h"

namespace frond {

std::optional<LampView> view_from(const Vec3& lamp, const Ray& ray, const MistSpan& span) {
  const Vec3 towards = lamp - ray.at(span.start);
  const double nearest = towards.dot(ray.direction);
  const double miss = towards.cross(ray.direction).length() + 1e-9 * towards.length() + 1e-100;
  const LampView view{nearest, miss, std::atan(-nearest / miss), std::atan((span.length - nearest) / miss)};
  return view.angle() > 1e-9 ? std::optional(view) : std::nullopt;
}

Collision force_collision(const Mist& mist, const MistSpan& span, const std::optional<LampView>& lamp,
                          float number) {
  const double opacity = -std::expm1(-mist.density * span.length);
  const auto by_transmittance = [&] { return -std::log1p(-number * opacity) / mist.density; };
  if (!lamp) return {span.start + by_transmittance(), static_cast<float>(opacity)};

  const double flight =
      choose(0.5f, number) ? std::min(lamp->flight(number), span.length) : by_transmittance();
  const double density = flight_density(mist, flight);
  return {span.start + flight, static_cast<float>(2 * density / (density / opacity + lamp->density(flight)))};
}

Vec3f sample_phase_function(float anisotropy, const Vec3f& direction, const Vec2f& point) {
  // The inverse of the distribution, in a form that holds as the anisotropy goes to zero.
  const float g = anisotropy;
  const float even = 2 * point.x - 1;
  const float bend = (even + g) / (1 + g * even);
  return about(direction, on_sphere(std::clamp(bend + g * (1 - bend * bend) / 2, -1.0f, 1.0f), point.y));
}

}  // namespace frond
