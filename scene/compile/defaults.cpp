#include "scene/compile/defaults.h"

#include <cmath>

#include "scene/compile/framing.h"
#include "scene/fractal/eisenscript/backdrop.h"

namespace frond {
namespace {

void add_scattered(const Survey& survey, double height, double relief, Hull& points) {
  const Scatter& scatter = *survey.spec.scatter;
  const Vec3 foot = foot_of(survey).middle;
  double reach = 0;
  for (const Vec3& point : survey.hull)
    reach = std::max(reach, std::hypot(point.x - foot.x, point.z - foot.z));
  reach *= scatter.scale.y;
  for (const double x : {scatter.min.x - reach, scatter.max.x + reach}) {
    for (const double z : {scatter.min.y - reach, scatter.max.y + reach}) {
      points.emplace_back(x, height, z);
      points.emplace_back(x, height + relief + scatter.scale.y * box_around(survey.hull).size().y, z);
    }
  }
}

// A warm sun over the camera's left shoulder, and a sky to fill its shadows.
void add_daylight(Scene& scene) {
  Vec3 behind = *scene.camera.position - *scene.camera.look_at;
  // Seen from straight above or below, only the picture's top tells where the camera came from.
  if (std::hypot(behind.x, behind.z) < 1e-9 * std::abs(behind.y)) behind = *scene.camera.up * -behind.y;
  const double azimuth = degrees(std::atan2(behind.x, behind.z)) - 52;
  const float strength = scene.image.shading == Shading::kClassic ? 0.6f : 1.05f;
  scene.lights = {SunLight{direction_at(azimuth, 42), Color(1, 0.88f, 0.7f) * strength, 4}};
  if (scene.no_sky) {
    scene.lights->emplace_back(AmbientLight{Color(0.4f, 0.45f, 0.55f)});
  } else if (!scene.sky) {
    scene.sky = Sky{.zenith = {0.3f, 0.42f, 0.66f}, .horizon = {0.74f, 0.76f, 0.8f}};
  }
}

bool has_same_hills(const Ground& ground, const Ground& other) {
  const auto settings = [](const Terrain& t) {
    return std::tie(t.relief, t.size, t.roughness, t.seed, t.heights, t.range);
  };
  return other.terrain && ground.height == other.height &&
         settings(*ground.terrain) == settings(*other.terrain);
}

// Whether a hill lies between the camera and what it looks at.
bool hills_block_view(const Site& site, const CameraSettings& camera) {
  constexpr int kSteps = 64;
  for (int step = 0; site.terrain && step < kSteps * 7 / 8; ++step) {
    const Vec3 at = *camera.position + (*camera.look_at - *camera.position) * (1.0 * step / kSteps);
    if (at.y < site.terrain->height_at({at.x, at.z})) return true;
  }
  return false;
}

}  // namespace

void frame_foreground(Surveys surveys, Hull& framed_hull, CameraSettings& camera) {
  if (surveys.size() != 1 || !std::holds_alternative<EisenScript>(*surveys[0]->fractal)) return;
  const Survey& script = *surveys[0];
  const auto foreground = camera.position || script.spec.scatter
                              ? std::nullopt
                              : foreground_of(script.attractor->derivation->assembly);
  if (!foreground) return;
  framed_hull.clear();
  append_mapped(script.spec.transform, foreground->hull, framed_hull);
  const Vec2 angles = pleasant_angles(camera, framed_hull);
  if ((script.spec.transform.linear * foreground->side).dot(direction_at(angles.x, angles.y)) > 0) return;
  if (!camera.azimuth) camera.azimuth = angles.x + 180;
}

Site site_of(const std::optional<Ground>& ground, const std::optional<Ground>& previous_ground,
             const std::shared_ptr<const HeightField>& previous) {
  if (!ground) return {};
  if (!ground->terrain) return {*ground->height};
  const bool known = previous && has_same_hills(*ground, *previous_ground);
  return {*ground->height,
          known ? previous : std::make_shared<const HeightField>(*ground->terrain, *ground->height),
          water_level(*ground).value_or(-kInfinity)};
}

double ground_height_for(const std::optional<Ground>& ground, Surveys surveys) {
  if (ground && ground->height) return *ground->height;
  Box box;
  for (const auto& survey : surveys) {
    if (!survey->spec.scatter) box.extendBy(box_around(survey->hull));
  }
  if (box.isEmpty()) return 0;
  // A hair under the lowest object, so that a flat one lying there is not buried.
  const double under = box.min.y - 5e-4 * max_component(box.size());
  if (!ground || !ground->terrain) return under;
  Ground from_zero = *ground;
  from_zero.height = 0;
  if (from_zero.water && from_zero.water->level) from_zero.water.reset();  // it would not move with the land
  const Site site = site_of(from_zero);
  return under - std::max(site.terrain->height_at({box.center().x, box.center().z}), site.water_level);
}

Hull hull_of_all(Surveys surveys, double height, double relief) {
  Hull points;
  for (const auto& survey : surveys) {
    if (survey->spec.scatter) {
      add_scattered(*survey, height, relief, points);
    } else {
      append_mapped({}, survey->hull, points);
    }
  }
  const Box box = box_around(points);
  // A single point has no size to frame.
  return max_component(box.size()) > 1e-12 * box.center().length() + 1e-30 ? points
                                                                           : hull_of(Ball{box.center(), 1});
}

void choose_ground(Scene& scene, double height) {
  // A ground that nobody asked for must not hide the objects, or the background that somebody did ask for.
  const bool would_hide = scene.camera.position->y <= height || scene.background || scene.transparent;
  if (!scene.lights && !scene.ground && !scene.no_ground && !would_hide) {
    scene.ground = Ground{.material = {.color = {0.62f, 0.59f, 0.54f}}};
  }
  if (scene.ground) scene.ground->height = height;
}

void choose_surroundings(Scene& scene, Surveys surveys) {
  const double height = ground_height_for(scene.ground, surveys);
  Hull all = hull_of_all(surveys, height, relief_of(scene.ground));
  CameraSettings given = scene.camera;
  frame_foreground(surveys, all, given);
  scene.camera = framed(given, all, scene.image);
  choose_ground(scene, height);
  const Site site = given.position || given.elevation || given.projection == Projection::kOblique
                        ? Site{}
                        : site_of(scene.ground);
  for (int elevation = 25; elevation < 90 && hills_block_view(site, scene.camera); elevation += 10) {
    given.elevation = elevation;
    scene.camera = framed(given, all, scene.image);
  }
  for (CameraSettings& camera : scene.shutter) camera = framed(camera, all, scene.image);
  if (!scene.lights) add_daylight(scene);
}

}  // namespace frond
