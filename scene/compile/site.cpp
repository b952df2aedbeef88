#include "scene/compile/site.h"

namespace frond {
namespace {

bool has_same_hills(const Ground& ground, const Ground& other) {
  const auto settings = [](const Terrain& t) {
    return std::tie(t.relief, t.size, t.roughness, t.seed, t.heights, t.range);
  };
  return other.terrain && ground.height == other.height &&
         settings(*ground.terrain) == settings(*other.terrain);
}

}  // namespace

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

bool hills_block_view(const Site& site, const CameraSettings& camera) {
  constexpr int kSteps = 64;
  for (int step = 0; site.terrain && step < kSteps * 7 / 8; ++step) {
    const Vec3 at = *camera.position + (*camera.look_at - *camera.position) * (1.0 * step / kSteps);
    if (at.y < site.terrain->height_at({at.x, at.z})) return true;
  }
  return false;
}

}  // namespace frond
