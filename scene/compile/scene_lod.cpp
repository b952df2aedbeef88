#include "scene/compile/scene_lod.h"

#include <cmath>

#include "scene/base/stretch.h"
#include "scene/compile/defaults.h"
#include "scene/terrain/height_field.h"

namespace frond {
namespace {

constexpr size_t kMostReceivers = 16;

struct Imaging {
  double blur = 0;  // in radians
  bool refracts = false;
};

// How sharply a material reflects or refracts other objects. Nothing if it is too rough to show them.
std::optional<Imaging> imaging_of(const Material& material) {
  constexpr float kRoughest = 0.25f;
  const bool refracts = material.glass.has_value();
  if ((material.metal == 0 && material.specular == 0 && !refracts) || material.roughness > kRoughest)
    return std::nullopt;
  return Imaging{4.0 * material.roughness * material.roughness, refracts};
}

View reflected(View view, double height) {
  view.eye.y = 2 * height - view.eye.y;
  for (Vec3* axis : {&view.right, &view.up, &view.forward}) axis->y = -axis->y;
  return view;
}

std::optional<GroundImage> ground_image(const Ground& ground, const View& view) {
  const std::optional<Imaging> imaging = ground.water ? Imaging{} : imaging_of(ground.material);
  const std::optional<double> height = ground.terrain ? water_level(ground) : ground.height;
  if (!imaging || !height) return std::nullopt;
  return GroundImage{reflected(view, *height), *height, imaging->blur,
                     ground.water ? 4 * ground.water->ripples : imaging->blur};
}

// The radius of the largest leaf, if all are round. Otherwise they may have flat faces.
double leaf_curvature_radius(const Survey& survey, double pixel) {
  const GeometrySpec& spec = survey.spec;
  const Mat3 frame = spec.transform.linear * survey.generator.frame.linear;
  if (spec.primitive != Shape::kSphere || !spec.condensation.empty() || spec.cells) return kInfinity;
  if (choose_strategy(survey).exact && !(survey.attractor->self_similar && is_similarity(frame)))
    return kInfinity;
  if (!spec.depth)
    return pixel * std::max(spec.detail, 1.0) * norm(survey.generator.frame.linear) / survey.piece.radius;
  const double copy = spec.scatter ? spec.scatter->scale.y : 1;
  return std::max(pixel, copy * norm(frame) * std::pow(survey.attractor->convergence.ratio, *spec.depth));
}

// Every leaf is convex, so a mirror never narrows a beam, and a round one widens it. Glass can be a lens.
SecondaryView object_image(const SeenSurface& receiver, const Imaging& imaging, double curvature_radius) {
  const double blur = kLostInBlur * imaging.blur;
  const double widening = 2 * receiver.pixel / curvature_radius;
  if (imaging.refracts) return {receiver, blur + widening / 4, true};
  return {receiver, blur + widening + (receiver.view.perspective ? receiver.view.pixel : 0)};
}

void add_images(const Object& object, const Survey& survey, const SeenSurface& receiver,
                LodRequirements& lod) {
  const auto add = [&](const Material& material) {
    if (const auto imaging = imaging_of(material))
      lod.secondary_views.push_back(
          object_image(receiver, *imaging, leaf_curvature_radius(survey, receiver.pixel)));
  };
  add(object.material);
  std::ranges::for_each(object.condensation_materials, add);
}

void merge(SeenSurface& into, const SeenSurface& other) {
  into.box.extendBy(other.box);
  into.pixel = std::min(into.pixel, other.pixel);
}

void merge(SecondaryView& into, const SecondaryView& other) {
  merge(into.surface, other.surface);
  into.spread = std::min(into.spread, other.spread);
  into.may_magnify = into.may_magnify || other.may_magnify;
}

// Each piece is tested against every item, so those past `most` are merged into the last, to bound the work.
template <class Item>
void merge_excess(std::vector<Item>& items, size_t most) {
  for (; items.size() > most; items.pop_back()) merge(items[most - 1], items.back());
}

// A Shadow for each light, with its `orbit` applied and no receiver yet. A glowing object counts as a round
// lamp.
std::vector<Shadow> casters_of(const Scene& scene, Surveys surveys) {
  const Vec3 pivot = *scene.camera.look_at;
  std::vector<Shadow> casters;
  for (const LightSettings& light : *scene.lights) {
    if (const auto* point = std::get_if<PointLight>(&light)) {
      const Vec3 turned = pivot + rotation({0, 1, 0}, point->orbit) * (point->position - pivot);
      casters.push_back({false, turned, 2 * point->radius});
    } else if (const auto* sun = std::get_if<SunLight>(&light)) {
      casters.push_back({true, rotation({0, 1, 0}, sun->orbit) * sun->direction, radians(sun->size)});
    }
  }
  // Among more lamps than this, each one's shadow is faint, so the last stands for the rest.
  constexpr size_t kMostGlows = 8;
  std::vector<Hull> glowing;
  for (size_t i = 0; i < surveys.size(); ++i) {
    if (!glows(scene.objects[i]) || surveys[i]->spec.scatter) continue;
    if (glowing.size() < kMostGlows) glowing.emplace_back();
    append_mapped({}, surveys[i]->hull, glowing.back());
  }
  for (const Hull& hull : glowing) {
    const Ball ball = ball_around(hull_of(hull));
    casters.push_back({false, ball.center, 2 * ball.radius});
  }
  return casters;
}

SeenSurface ground_receiver(const Ground& ground, const View& view) {
  constexpr double kFar = 1e30;
  const double low = *ground.height;
  const double high =
      ground.terrain ? std::max(low + ground.terrain->relief, water_level(ground).value_or(low)) : low;
  // An eye among the hills may be close to one.
  const double distance = std::max({view.eye.y - high, low - view.eye.y, 0.01 * (high - low)});
  return {view, Box({-kFar, low, -kFar}, {kFar, high, kFar}), least_pixel(view, distance)};
}

// A sky image may hold a sun. It is not read yet, so this allows for one in any direction.
void add_sky_shadows(const Scene& scene, const SeenSurface& receiver, LodRequirements& lod) {
  if (!scene.sky || scene.sky->image.empty()) return;
  lod.secondary_views.push_back({receiver, kLostInBlur * radians(SunLight().size)});
}

Shadow on_ground(Shadow shadow, const SeenSurface& ground, const Vec3& look_at) {
  constexpr double kMostStretch = 16;
  const View& view = ground.view;
  const double height = ground.box.min.y;
  shadow.receiver = ground;
  const Vec3 to_light = shadow.from_sun ? shadow.light : shadow.light - Vec3(look_at.x, height, look_at.z);
  const double slant = std::max(std::abs(to_light.normalized().y), 1 / kMostStretch);
  shadow.stretch = std::max(1.0, std::abs(view.forward.y) / slant);
  return shadow;
}

}  // namespace

LodRequirements lod_requirements_of(const PlacedScene& placed) {
  const View& view = placed.view;
  const Scene& scene = placed.scene;
  const Surveys surveys = placed.surveys;
  LodRequirements lod{view};
  std::vector<View> views{view};
  if (const auto image = scene.ground ? ground_image(*scene.ground, view) : std::nullopt) {
    lod.ground_images.push_back(*image);
    views.push_back(image->view);
  }
  const std::vector<Shadow> casters = casters_of(scene, surveys);
  for (const View& seeing : views) {
    const size_t earlier_images = lod.secondary_views.size();
    std::vector<SeenSurface> receivers;
    for (size_t i = 0; i < surveys.size(); ++i) {
      const SeenSurface receiver = seen_surface_of(*surveys[i], placed.copies[i], placed.site.height, seeing);
      if (receiver.box.isEmpty()) continue;
      receivers.push_back(receiver);
      add_sky_shadows(scene, receiver, lod);
      add_images(scene.objects[i], *surveys[i], receiver, lod);
    }
    merge_excess(receivers, kMostReceivers);
    merge_excess(lod.secondary_views, earlier_images + kMostReceivers);
    for (Shadow shadow : casters) {
      for (const SeenSurface& receiver : receivers) {
        shadow.receiver = receiver;
        lod.shadows.push_back(shadow);
      }
    }
  }
  if (!scene.ground) return lod;
  const SeenSurface ground = ground_receiver(*scene.ground, view);
  for (const Shadow& shadow : casters)
    lod.shadows.push_back(on_ground(shadow, ground, *scene.camera.look_at));
  add_sky_shadows(scene, ground, lod);
  if (const auto imaging = scene.ground->terrain ? imaging_of(scene.ground->material) : std::nullopt)
    lod.secondary_views.push_back(object_image(ground, *imaging, kInfinity));
  return lod;
}

}  // namespace frond
