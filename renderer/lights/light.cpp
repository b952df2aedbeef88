#include "renderer/lights/light.h"

#include "renderer/lights/daylight.h"
#include "scene/base/cpu.h"

namespace frond {

namespace {

FROND_FOR_EACH_VECTOR_WIDTH void sample_point_light(const SphereLight& light, const Lanes3<double>& places,
                                                    LightSamples& __restrict samples) {
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const Vec3 towards = light.center - places.get(lane);
    const double distance = std::sqrt(towards.length2()) + 1e-300;
    const double share = 1 / light.attenuation.dot({1, distance, distance * distance});
    samples.direction.set(lane, towards * (1 / distance));
    samples.distance[lane] = distance;
    samples.weight[lane] = static_cast<float>(share < 1e30 ? share : 1e30) * kPiFloat;
    samples.pdf[lane] = kDeltaPdf;
  }
}

FROND_FOR_EACH_VECTOR_WIDTH void sample_sun(const Cone& cone, const UnitPoints& points,
                                            LightSamples& __restrict samples) {
  const Mat3 frame = frame_about(cone.axis);
  const Vec3 across = column(frame, 0), up = column(frame, 1), axis = cone.axis;
  const double widest = cone.drop();
  const float pdf = cone.sine == 0 ? kDeltaPdf : cone.pdf();
  const float weight = cone.sine == 0 ? kPiFloat : static_cast<float>(1 / (cone.sine * cone.sine)) / pdf;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    const double drop = widest * points.u[lane], radius = std::sqrt(drop * (2 - drop));
    const Vec2f ring = on_circle(points.v[lane]);
    samples.direction.set(lane, across * (ring.x * radius) + up * (ring.y * radius) + axis * (1 - drop));
    samples.distance[lane] = kInfinity;
    samples.weight[lane] = weight;
    samples.pdf[lane] = pdf;
  }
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

LightSample sample_li(const Light& light, const Aggregate& aggregate, const Receiver& receiver,
                      const Vec2f& point, float choice) {
  if (const std::optional<Cone> cone = cone_of(light, receiver.position)) {
    if (cone->sine == 0) return {cone->axis, cone->distance, cone->power * kPiFloat, kDeltaPdf};
    const Vec3 direction = sample_cone(*cone, point);
    const float pdf = cone->pdf();
    return {direction, distance_to_surface(*cone, direction), cone->radiance() / pdf, pdf};
  }
  if (const auto* area = std::get_if<AreaLight>(&light))
    return sample_li(*area, aggregate, receiver, point, choice);
  const EnvironmentMap& map = *std::get<ImageLight>(light).map;
  const Vec3f direction = map.sample(point);
  const float pdf = map.pdf(direction);
  return pdf > 0 ? LightSample{Vec3(direction), kInfinity, map.radiance(direction) / pdf, pdf}
                 : LightSample{};
}

bool sample_li(const Light& light, const Lanes3<double>& places, const UnitPoints& points,
               LightSamples& samples) {
  if (const auto* sun = std::get_if<DistantLight>(&light)) {
    samples.power = sun->power;
    sample_sun(seen_from(*sun, Vec3(0)), points, samples);
    return true;
  }
  const auto* lamp = std::get_if<SphereLight>(&light);
  if (!lamp || lamp->radius > 0) return false;
  samples.power = lamp->power;
  sample_point_light(*lamp, places, samples);
  return true;
}

LightEval emitted_radiance(const Light& light, const Ray& ray, double t_max) {
  if (const std::optional<Cone> cone = cone_of(light, ray.origin)) {
    if (!contains(*cone, ray.direction) || distance_to_surface(*cone, ray.direction) > t_max) return {};
    return {cone->radiance(), cone->pdf()};
  }
  const auto* image = std::get_if<ImageLight>(&light);
  if (!image || t_max < kInfinity) return {};
  return {image->map->radiance(Vec3f(ray.direction)), image->map->pdf(Vec3f(ray.direction))};
}

std::optional<LightBounds> bounds_of(const Light& light) {
  if (const auto* sphere = std::get_if<SphereLight>(&light))
    return LightBounds{{sphere->center, sphere->radius}, luminance(sphere->power), sphere->attenuation};
  if (const auto* area = std::get_if<AreaLight>(&light))
    return LightBounds{area->bounds, area->flux / (4 * kPi)};
  return std::nullopt;
}

}  // namespace frond
