#include "renderer/lights/light.h"

#include "renderer/lights/daylight.h"

namespace frond {

namespace {

template <class LampOf>
void sample_lamps(LampOf lamp_of, bool sized, const Lanes3<double>& places, const UnitPoints& points,
                  LightSamples& samples) {
  const auto cone_at = [&](size_t lane) { return seen_from(lamp_of(lane), places.get(lane)); };
  if (!sized) return for_all_lanes([&](size_t lane) { samples.set(lane, sample_point(cone_at(lane))); });
  for_all_lanes([&](size_t lane) { samples.set(lane, sample_cone(cone_at(lane), points[lane])); });
}

}  // namespace

std::vector<Light> lights_of(const Scene& scene) {
  const Vec3 pivot = *scene.camera.look_at;
  std::vector<Light> lights;
  for (const LightSettings& light : *scene.lights) {
    if (const auto* point = std::get_if<PointLight>(&light)) {
      const Vec3 center = point->orbit == 0
                              ? point->position
                              : pivot + rotation({0, 1, 0}, point->orbit) * (point->position - pivot);
      lights.emplace_back(
          SphereLight{center, point->radius, point->power, point->attenuation, point->visible});
    } else if (const auto* sun = std::get_if<SunLight>(&light)) {
      const Vec3 direction = rotation({0, 1, 0}, sun->orbit) * sun->direction;
      const bool filtered = scene.sky && scene.sky->daylight;
      lights.emplace_back(DistantLight{
          direction, std::sin(radians(sun->size) / 2),
          filtered ? sun->power * transmittance_of_air(*scene.sky->daylight, direction) : sun->power});
    }
  }
  return lights;
}

bool needs_point(const Light& light) {
  if (const auto* sphere = std::get_if<SphereLight>(&light)) return sphere->radius > 0;
  if (const auto* distant = std::get_if<DistantLight>(&light)) return distant->sine > 0;
  return true;
}

std::optional<Cone> cone_of(const Light& light, const Vec3& place) {
  if (const auto* sphere = std::get_if<SphereLight>(&light)) return seen_from(*sphere, place);
  if (const auto* distant = std::get_if<DistantLight>(&light)) return seen_from(*distant, place);
  return std::nullopt;
}

FROND_WIDE void sample_li(const SphereLights& lamps, bool sized, const Lanes3<double>& places,
                          const UnitPoints& points, LightSamples& samples) {
  sample_lamps([&](size_t lane) { return lamps[lane]; }, sized, places, points, samples);
}

FROND_WIDE void sample_li(const SphereLight& lamp, const Lanes3<double>& places, const UnitPoints& points,
                          LightSamples& samples) {
  sample_lamps([lamp](size_t) { return lamp; }, lamp.radius > 0, places, points, samples);
}

FROND_WIDE void sample_li(const DistantLight& sun, const UnitPoints& points, LightSamples& samples) {
  const Cone cone = seen_from(sun, Vec3(0));
  for_all_lanes([&](size_t lane) { samples.set(lane, sample_cone(cone, points[lane])); });
}

LightSample sample_li(const ImageLight& light, const Vec2f& point) {
  const Vec3f direction = light.map->sample(point);
  const float pdf = light.map->pdf(direction);
  return pdf > 0 ? LightSample{Vec3(direction), kInfinity, light.map->radiance(direction) / pdf, pdf}
                 : LightSample{};
}

std::optional<LightBounds> bounds_of(const Light& light) {
  if (const auto* sphere = std::get_if<SphereLight>(&light))
    return LightBounds{{sphere->center, sphere->radius}, luminance(sphere->power), sphere->attenuation};
  if (const auto* area = std::get_if<AreaLight>(&light))
    return LightBounds{area->bounds, area->flux / (4 * kPi)};
  return std::nullopt;
}

}  // namespace frond
