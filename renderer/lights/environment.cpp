#include "renderer/lights/environment.h"

namespace frond {
namespace {

Color mixed(const Color& a, const Color& b, float t) { return a + (b - a) * t; }

// A wide, faint halo with a bright core.
Color glow_at(const Environment& environment, const Vec3f& direction) {
  Color glow(0);
  for (const DistantLight& sun : environment.suns) {
    const float away = std::max(0.0f, 1 - direction.dot(Vec3f(sun.direction)));
    glow += sun.power * (0.6f / (1 + 12 * away * (1 + 4 * away)) + 1.2f / (1 + 250 * away));
  }
  return glow * static_cast<float>(environment.sky->glow);
}

CloudSample cloud_over(const Environment& environment, const Vec3f& direction) {
  if (!environment.clouds) return {};
  const Vec3f to_sun = environment.suns.empty() ? Vec3f(0, 1, 0) : Vec3f(environment.suns[0].direction);
  if (environment.sky->rotate == 0) return cloud_at(*environment.clouds, direction, to_sun);
  const Mat3 back = rotation({0, -1, 0}, environment.sky->rotate);
  return cloud_at(*environment.clouds, Vec3f(back * Vec3(direction)), Vec3f(back * Vec3(to_sun)));
}

// Lit clouds take the colour of the sun, and shaded ones that of the sky.
Color cloud_color(const Environment& environment, float light) {
  const Sky& sky = *environment.sky;
  const Color sun = environment.suns.empty() ? Color(1) : environment.suns[0].power;
  const Color tint = mixed(Color(1), sun / std::max(max_component(sun), 1e-9f), 0.6f);
  return mixed(mixed(sky.horizon, sky.zenith, 0.4f) * 0.7f, tint * (1.12f * max_component(sky.horizon)),
               light);
}

Color mean_sky(const Environment& environment) {
  constexpr int kPoints = 4096;
  Color sum(0);
  for (int i = 0; i < kPoints; ++i)
    sum += sky_at(environment, about({0, 1, 0}, cosine_direction(fibonacci_point(i, kPoints))));
  return sum / kPoints;
}

// Clouds take their colours from the gradient's, so those follow the model.
void add_daylight_sky(const Scene& scene, Environment& environment) {
  const auto sun = std::ranges::find_if(*scene.lights, is_sun);
  if (sun == scene.lights->end()) return;
  const Vec3& to_sun = environment.suns[0].direction;
  const DaylightSky& model =
      environment.daylight.emplace(*scene.sky->daylight, to_sun, std::get<SunLight>(*sun).power);
  environment.sky->zenith = model.radiance({0, 1, 0});
  environment.sky->horizon =
      model.radiance(Vec3f(Vec3(to_sun.z, 0.1, -to_sun.x).normalized())) + environment.suns[0].power * 0.15f;
}

}  // namespace

Environment environment_of(const Scene& scene, std::shared_ptr<const Raster> sky_image,
                           const Environment* previous) {
  Environment result{.background = scene.background, .sky = scene.sky};
  for (const LightSettings& light : *scene.lights) {
    if (const auto* ambient = std::get_if<AmbientLight>(&light)) result.ambient += ambient->power;
  }
  for (const Light& light : lights_of(scene)) {
    if (const auto* sun = std::get_if<DistantLight>(&light)) result.suns.push_back(*sun);
  }
  if (scene.transparent) result.background = Color(0);
  if (!result.background && !scene.sky) result.background = result.ambient;
  if (scene.sky && sky_image) {
    result.map =
        std::make_shared<const EnvironmentMap>(std::move(sky_image), scene.sky->rotate, scene.sky->intensity);
  }
  if (scene.sky && scene.sky->daylight) add_daylight_sky(scene, result);
  if (scene.sky && scene.sky->clouds) {
    const bool same = previous && previous->clouds && previous->clouds->settings == *scene.sky->clouds;
    result.clouds =
        same ? previous->clouds : std::make_shared<const CloudMap>(make_cloud_map(*scene.sky->clouds));
  }
  result.mean = result.ambient + (scene.sky ? mean_sky(result) : Color(0));
  return result;
}

Color sky_at(const Environment& environment, const Vec3f& direction) {
  const Sky& sky = *environment.sky;
  if (environment.map) return environment.map->radiance(direction);
  const float low = 1 - std::clamp(direction.y, 0.0f, 1.0f);
  Color color = environment.daylight ? environment.daylight->radiance(direction)
                                     : mixed(sky.zenith, sky.horizon, low * low * low * low);
  if (const CloudSample cloud = cloud_over(environment, direction); cloud.opacity > 0) {
    color = mixed(color, cloud_color(environment, cloud.light), cloud.opacity);
  }
  if (!environment.daylight) color += glow_at(environment, direction);
  return color * static_cast<float>(sky.intensity);
}

Color discs_at(const Environment& environment, const Vec3& direction) {
  Color sum(0);
  if (environment.background) return sum;
  for (const DistantLight& sun : environment.suns) {
    const Cone cone = seen_from(sun, Vec3(0));
    if (contains(cone, direction)) sum += cone.radiance();
  }
  return sum;
}

}  // namespace frond
