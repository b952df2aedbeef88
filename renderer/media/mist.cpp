#include "renderer/media/mist.h"

namespace frond {

Collision force_collision(const Mist& mist, const Ray& ray, const MistSpan& span, const Vec3* lamp,
                          float number) {
  const double opacity = -std::expm1(-mist.density * span.length);
  const auto by_transmittance = [&] { return -std::log1p(-number * opacity) / mist.density; };
  if (!lamp) return {span.start + by_transmittance(), static_cast<float>(opacity)};

  const Vec3 towards = *lamp - ray.at(span.start);
  const double nearest = towards.dot(ray.direction);
  const double miss = towards.cross(ray.direction).length() + 1e-9 * towards.length() + 1e-100;
  const double first = std::atan2(-nearest, miss);
  const double last = std::atan2(span.length - nearest, miss);
  const float share = last - first > 1e-9 ? 0.5f : 0;
  const double flight =
      choose(share, number)
          ? std::clamp(nearest + miss * std::tan(std::lerp(first, last, double{number})), 0.0, span.length)
          : by_transmittance();
  const double density = mist.density * std::exp(-mist.density * flight);
  const double by_angle =
      share > 0 ? miss / ((last - first) * (miss * miss + std::pow(flight - nearest, 2))) : 0;
  return {span.start + flight,
          static_cast<float>(density / std::lerp(density / opacity, by_angle, double{share}))};
}

Vec3f sample_phase_function(float anisotropy, const Vec3f& direction, const Vec2f& point) {
  // The inverse of the distribution, in a form that holds as the anisotropy goes to zero.
  const float g = anisotropy;
  const float even = 2 * point.x - 1;
  const float bend = (even + g) / (1 + g * even);
  return about(direction, on_sphere(std::clamp(bend + g * (1 - bend * bend) / 2, -1.0f, 1.0f), point.y));
}

}  // namespace frond
