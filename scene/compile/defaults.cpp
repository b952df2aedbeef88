#include "scene/compile/defaults.h"

#include <array>
#include <cmath>

#include "scene/compile/framing.h"
#include "scene/compile/site.h"
#include "scene/fractal/ifs/orbit.h"
#include "scene/graph/model.h"

namespace frond {
namespace {

Color ramp(double t) {
  const std::array<Color, 4> stops{Color(0.01f, 0.17f, 0.2f), Color(0.04f, 0.3f, 0.09f),
                                   Color(0.36f, 0.42f, 0.03f), Color(0.8f, 0.3f, 0.03f)};
  const double at = t * 3;
  const size_t low = std::min(static_cast<size_t>(at), size_t{2});
  return stops[low] + (stops[low + 1] - stops[low]) * static_cast<float>(at - static_cast<double>(low));
}

void add_scattered(const Survey& survey, double height, double relief, Hull& points) {
  const Scatter& scatter = *survey.spec.scatter;
  const Vec3 foot = foot_of(survey.hull).middle;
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

}  // namespace

void choose_colors(Object& object, Survey& survey) {
  constexpr int kShades = 64;
  if (!object.palette.empty()) return;
  const Code& code = object.spec.code;
  for (int shade = 0; shade < kShades; ++shade) object.palette.push_back(ramp(shade / (kShades - 1.0)));
  if (code.flame) object.palette = linear_palette(*code.flame);
  if (code.flame || has_spheres(code)) {
    object.spec.coloring = survey.spec.coloring =
        gradient_coloring(code.flame ? ColorBy::kIndex : ColorBy::kSize, object.palette.size());
    return;
  }

  // Each address takes a stretch of the ramp as long as its share of the attractor. Stored beads can afford
  // long addresses; in tiers each one is a child of the root.
  const std::vector<double> chances = cumulative_chances(object.spec.code);
  const size_t most = survey.exact ? std::max<size_t>(64, chances.size()) : size_t{1} << 18;
  std::vector<Vec2> stretches{{0, 1}};
  Coloring coloring{.entries = {}};
  for (; chances.size() > 1 && stretches.size() * chances.size() <= most; ++coloring.length) {
    std::vector<Vec2> finer;
    for (const Vec2& stretch : stretches) {
      double start = 0;
      for (const double end : chances) {
        finer.emplace_back(std::lerp(stretch.x, stretch.y, start), std::lerp(stretch.x, stretch.y, end));
        start = end;
      }
    }
    stretches = std::move(finer);
  }
  for (const Vec2& stretch : stretches) {
    coloring.entries.push_back(
        static_cast<std::uint16_t>(std::lround((stretch.x + stretch.y) / 2 * (kShades - 1))));
  }
  object.spec.coloring = survey.spec.coloring = coloring;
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
  const Hull all = hull_of_all(surveys, height, relief_of(scene.ground));
  CameraSettings given = scene.camera;
  scene.camera = framed(given, all, scene.image);
  choose_ground(scene, height);
  const Site site = given.position || given.elevation || given.projection == Projection::kOblique
                        ? Site{}
                        : site_of(scene.ground);
  for (int elevation = 25; elevation < 90 && hills_block_view(site, scene.camera); elevation += 10) {
    given.elevation = elevation;
    scene.camera = framed(given, all, scene.image);
  }
  if (!scene.lights) add_daylight(scene);
}

}  // namespace frond
