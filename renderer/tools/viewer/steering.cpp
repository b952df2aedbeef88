#include "renderer/tools/viewer/steering.h"

#include <fmt/core.h>

#include <cmath>

namespace frond {
namespace {

constexpr double kHighestElevation = 88;
constexpr int kShownDigits = 6;

Vec3 raised(const Vec3& offset, const Vec3& up, double angle) {
  if (angle == 0 || offset == Vec3(0)) return offset;
  const double now = degrees(std::asin(std::clamp(offset.normalized().dot(up.normalized()), -1.0, 1.0)));
  const Vec3 across = offset.cross(up);
  return rotation(across == Vec3(0) ? frame_about(up.normalized()) * Vec3(1, 0, 0) : across,
                  std::clamp(now + angle, -kHighestElevation, kHighestElevation) - now) *
         offset;
}

std::string vector_yaml(const Vec3& v, int digits = kShownDigits) {
  return fmt::format("[{1:.{0}g}, {2:.{0}g}, {3:.{0}g}]", digits, v.x + 0.0, v.y + 0.0, v.z + 0.0);
}

// A close-up far from the origin needs more digits.
int digits_for(const CameraSettings& camera) {
  const double span = camera.height.value_or((*camera.position - *camera.look_at).length());
  const double ratio = std::max(1.0, camera.look_at->length() / span);
  return std::min(17, kShownDigits + static_cast<int>(std::ceil(std::log10(ratio))));
}

std::string power_yaml(const Color& power) {
  const double intensity = max_component(power);
  return fmt::format("color: {}, intensity: {:g}",
                     vector_yaml(intensity > 0 ? Vec3(power) / intensity : Vec3(1)), intensity);
}

std::string light_yaml(const PointLight& light, int digits) {
  std::string text = fmt::format("{{type: point, position: {}, orbit: {:g}, {}",
                                 vector_yaml(light.position, digits), light.orbit, power_yaml(light.power));
  if (light.attenuation != PointLight{}.attenuation)
    text += ", attenuation: " + vector_yaml(light.attenuation);
  if (light.radius > 0) text += fmt::format(", radius: {:g}", light.radius);
  if (light.visible) text += ", visible: true";
  return text + "}";
}

std::string light_yaml(const SunLight& light, int /*digits*/) {
  return fmt::format("{{type: sun, direction: {}, orbit: {:g}, {}, size: {:g}}}",
                     vector_yaml(light.direction), light.orbit, power_yaml(light.power), light.size);
}

std::string light_yaml(const AmbientLight& light, int /*digits*/) {
  return "{type: ambient, " + power_yaml(light.power) + "}";
}

}  // namespace

void orbit_camera(CameraSettings& camera, double around, double upwards) {
  if (camera.projection == Projection::kOblique) return;
  const Vec3 offset = raised(*camera.position - *camera.look_at, *camera.up, upwards);
  camera.position = *camera.look_at + rotation(*camera.up, around) * offset;
}

void zoom_camera(CameraSettings& camera, double factor) {
  if (camera.projection != Projection::kPerspective) {
    *camera.height *= factor;
    return;
  }
  const Vec3 offset = (*camera.position - *camera.look_at) * factor;
  if (offset.length() < 1e-12 * camera.look_at->length()) return;  // doubles would lose the direction
  camera.position = *camera.look_at + offset;
  *camera.focus *= factor;
}

void turn_lights(Scene& scene, double around, double upwards) {
  const Vec3 vertical(0, 1, 0);
  const Vec3 pivot = *scene.camera.look_at;
  for (LightSettings& light : *scene.lights) {
    if (auto* point = std::get_if<PointLight>(&light)) {
      point->orbit = std::remainder(point->orbit + around, 360) + 0.0;
      if (upwards != 0) point->position = pivot + raised(point->position - pivot, vertical, upwards);
    } else if (auto* sun = std::get_if<SunLight>(&light)) {
      sun->orbit = std::remainder(sun->orbit + around, 360) + 0.0;
      sun->direction = raised(sun->direction, vertical, upwards);
    }
  }
}

std::string camera_yaml(const CameraSettings& camera) {
  const int digits = digits_for(camera);
  const std::string look_at = vector_yaml(*camera.look_at, digits);
  if (camera.projection == Projection::kOblique) {
    return fmt::format("{{type: oblique, angles: {}, look_at: {}, height: {:g}}}", vector_yaml(camera.angles),
                       look_at, *camera.height);
  }
  std::string pose = fmt::format("position: {}, look_at: {}", vector_yaml(*camera.position, digits), look_at);
  if (*camera.up != Vec3(0, 1, 0)) pose += ", up: " + vector_yaml(*camera.up);
  if (camera.projection == Projection::kOrthographic) {
    return fmt::format("{{type: orthographic, {}, height: {:g}}}", pose, *camera.height);
  }
  const std::string lens =
      camera.aperture > 0 ? fmt::format(", aperture: {:g}, focus: {:g}", camera.aperture, *camera.focus) : "";
  return fmt::format("{{{}, fov: {:g}{}}}", pose, *camera.fov, lens);
}

std::vector<std::string> lights_yaml(const Scene& scene) {
  const int digits = digits_for(scene.camera);
  std::vector<std::string> lines;
  for (const LightSettings& light : *scene.lights) {
    lines.push_back(std::visit([&](const auto& kind) { return light_yaml(kind, digits); }, light));
  }
  return lines;
}

std::string daylight_yaml(const Sky& sky) {
  return fmt::format("{{zenith: {}, horizon: {}, intensity: {:g}, glow: {:g}}}",
                     vector_yaml(Vec3(sky.zenith)), vector_yaml(Vec3(sky.horizon)), sky.intensity, sky.glow);
}

std::string plain_yaml(const Ground& ground) {
  return fmt::format("{{material: {{color: {}}}}}", vector_yaml(Vec3(ground.material.color)));
}

void steer_flame(Flame& flame, const Vec2& drag, double zoom, double turn) {
  FlameCamera& camera = flame.camera;
  const Vec3 shift = rotation({0, 0, 1}, -camera.rotate) * Vec3(drag.x, -drag.y, 0) *
                     (camera.height / camera.scale / std::exp2(camera.zoom));
  camera.center -= Vec2(shift.x, shift.y);
  camera.scale /= zoom;
  camera.rotate += turn;
}

std::vector<std::pair<std::string, std::string>> flame_view_yaml(const Flame& flame) {
  const FlameCamera& camera = flame.camera;
  return {{"center", fmt::format("[{}, {}]", camera.center.x, camera.center.y)},
          {"scale", fmt::format("{}", camera.scale)},
          {"rotate", fmt::format("{}", camera.rotate)}};
}

}  // namespace frond
