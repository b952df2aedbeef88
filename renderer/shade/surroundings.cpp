#include "renderer/shade/surroundings.h"

namespace frond {
namespace {

Color mixed(const Color& a, const Color& b, float t) { return a + (b - a) * t; }

// A wide, faint halo with a bright core.
Color glow_at(const Surroundings& surroundings, const Vec3f& direction) {
  Color glow(0);
  for (const Lamp& sun : surroundings.suns) {
    const float away = std::max(0.0f, 1 - direction.dot(Vec3f(sun.position)));
    glow += sun.power * (0.6f / (1 + 12 * away * (1 + 4 * away)) + 1.2f / (1 + 250 * away));
  }
  return glow * static_cast<float>(surroundings.sky->glow);
}

CloudSample cloud_over(const Surroundings& surroundings, const Vec3f& direction) {
  if (!surroundings.clouds) return {};
  const Vec3f to_sun = surroundings.suns.empty() ? Vec3f(0, 1, 0) : Vec3f(surroundings.suns[0].position);
  if (surroundings.sky->rotate == 0) return cloud_at(*surroundings.clouds, direction, to_sun);
  const Mat3 back = rotation({0, -1, 0}, surroundings.sky->rotate);
  return cloud_at(*surroundings.clouds, Vec3f(back * Vec3(direction)), Vec3f(back * Vec3(to_sun)));
}

// Lit clouds take the colour of the sun, and shaded ones that of the sky.
Color cloud_color(const Surroundings& surroundings, float light) {
  const Sky& sky = *surroundings.sky;
  const Color sun = surroundings.suns.empty() ? Color(1) : surroundings.suns[0].power;
  const Color tint = mixed(Color(1), sun / std::max(max_component(sun), 1e-9f), 0.6f);
  return mixed(mixed(sky.horizon, sky.zenith, 0.4f) * 0.7f, tint * (1.12f * max_component(sky.horizon)),
               light);
}

Color mean_sky(const Surroundings& surroundings) {
  constexpr int kPoints = 4096;
  Color sum(0);
  for (int i = 0; i < kPoints; ++i) {
    const float index = static_cast<float>(i) + 0.5f;
    sum += sky_at(surroundings,
                  about({0, 1, 0}, cosine_direction({index / kPoints, std::fmod(index * 0.618034f, 1.0f)})));
  }
  return sum / kPoints;
}

}  // namespace

Surroundings surroundings_of(const Scene& scene, std::shared_ptr<const Raster> sky_image,
                             const Surroundings* previous) {
  Surroundings result{.background = scene.background, .transparent = scene.transparent, .sky = scene.sky};
  for (const LightSettings& light : *scene.lights) {
    if (const auto* ambient = std::get_if<AmbientLight>(&light)) result.ambient += ambient->power;
  }
  result.suns = lamps_of(scene);
  std::erase_if(result.suns, [](const Lamp& lamp) { return !lamp.distant; });
  if (scene.transparent) result.background = Color(0);
  if (!result.background && !scene.sky) result.background = result.ambient;
  if (scene.sky && sky_image) result.panorama.emplace(std::move(sky_image), scene.sky->rotate);
  if (scene.sky && scene.sky->clouds) {
    const bool same = previous && previous->clouds && previous->clouds->settings == *scene.sky->clouds;
    result.clouds =
        same ? previous->clouds : std::make_shared<const CloudMap>(make_cloud_map(*scene.sky->clouds));
  }
  result.mean = result.ambient + (scene.sky ? mean_sky(result) : Color(0));
  return result;
}

Color sky_at(const Surroundings& surroundings, const Vec3f& direction) {
  const Sky& sky = *surroundings.sky;
  const auto intensity = static_cast<float>(sky.intensity);
  if (surroundings.panorama) return surroundings.panorama->radiance(direction) * intensity;
  const float low = 1 - std::clamp(direction.y, 0.0f, 1.0f);
  Color color = mixed(sky.zenith, sky.horizon, low * low * low * low);
  if (const CloudSample cloud = cloud_over(surroundings, direction); cloud.opacity > 0) {
    color = mixed(color, cloud_color(surroundings, cloud.light), cloud.opacity);
  }
  return (color + glow_at(surroundings, direction)) * intensity;
}

Color discs_at(const Surroundings& surroundings, const Vec3& direction) {
  Color sum(0);
  if (surroundings.background) return sum;
  for (const Lamp& sun : surroundings.suns) {
    const Cone cone = seen_from(sun, Vec3(0));
    if (contains(cone, direction)) sum += cone.radiance();
  }
  return sum;
}

}  // namespace frond
