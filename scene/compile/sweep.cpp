#include "scene/compile/sweep.h"

#include <map>
#include <set>

#include "scene/compile/defaults.h"
#include "scene/compile/framing.h"
#include "scene/compile/scene_lod.h"

namespace frond {
namespace {

// One image of the sweep.
struct Shot {
  Scene* scene = nullptr;
  std::vector<std::shared_ptr<const Survey>> surveys;
  double ground_height = 0;
};

// A camera to be framed: that of a shot, or one within its shutter.
struct Take {
  Scene* scene = nullptr;
  CameraSettings* camera = nullptr;
  CameraSettings given;
};

// Does the work for each shot or take, and drops those for which it throws InputError.
template <class Item, class Work>
void for_each_valid(std::vector<Item>& items, Work work) {
  std::vector<Item> valid;
  for (Item& item : items) {
    try {
      work(item);
    } catch (const InputError&) {
      continue;
    }
    valid.push_back(std::move(item));
  }
  items = std::move(valid);
}

std::vector<Shot> shots_of(std::span<Scene> scenes) {
  std::vector<Shot> shots;
  for (Scene& scene : scenes) {
    if (!scene.flame) shots.push_back({.scene = &scene});
  }
  Shot last;
  for_each_valid(shots, [&](Shot& shot) {
    shot.surveys = survey_objects(shot.scene->objects, last.scene ? last.scene->objects : std::span<Object>(),
                                  last.surveys);
    last = shot;
  });
  return shots;
}

// Puts the ground under the lowest object of any shot. Returns the hull of the objects of all the shots.
Hull share_ground_height(std::vector<Shot>& shots) {
  double lowest = kInfinity;
  for (const Shot& shot : shots) {
    std::optional<Ground> ground = shot.scene->ground;
    if (ground && ground->height) ground.reset();
    lowest = std::min(lowest, ground_height_for(ground, shot.surveys));
  }
  constexpr size_t kMostPoints = 20'000;  // every frame is fitted to them all, and an animation has thousands
  Hull all, last;
  for (Shot& shot : shots) {
    shot.ground_height = shot.scene->ground ? shot.scene->ground->height.value_or(lowest) : lowest;
    Hull own = hull_of_all(shot.surveys, shot.ground_height, relief_of(shot.scene->ground));
    frame_foreground(shot.surveys, own, shot.scene->camera);
    for (CameraSettings& camera : shot.scene->shutter) frame_foreground(shot.surveys, own, camera);
    if (own != last) append_mapped({}, own, all);
    if (shot.scene->animation && all.size() > kMostPoints) all = hull_of(all);
    last = std::move(own);
  }
  return all;
}

double distance_of(const CameraSettings& camera) { return (*camera.position - *camera.look_at).length(); }

// For each kind of projection, the largest measure of any take.
template <class Measure>
std::map<Projection, double> largest_of(const std::vector<Take>& takes, Measure measure) {
  std::map<Projection, double> largest;
  for (const Take& take : takes)
    largest[take.given.projection] = std::max(largest[take.given.projection], measure(take));
  return largest;
}

void share_framing(std::vector<Shot>& shots, const Hull& all) {
  std::vector<Take> takes;
  for (const Shot& shot : shots) {
    takes.push_back({shot.scene, &shot.scene->camera, shot.scene->camera});
    for (CameraSettings& camera : shot.scene->shutter) takes.push_back({shot.scene, &camera, camera});
  }
  const auto fit = [&](Take& take) { *take.camera = framed(take.given, all, take.scene->image); };
  // On its own, a view from straight above has -z up. In a sweep it must keep its neighbours' azimuth.
  const bool tilts = std::ranges::any_of(
      takes, [&](const Take& take) { return take.given.elevation != takes[0].given.elevation; });
  for (Take& take : takes) {
    if (tilts) take.given.azimuth = pleasant_angles(take.given, all).x;
  }
  for_each_valid(takes, fit);

  // The best point to look at changes with the direction; the middle suits them all.
  const bool wanders = std::ranges::any_of(
      takes, [&](const Take& take) { return take.camera->look_at != takes[0].camera->look_at; });
  for (Take& take : takes) {
    if (wanders && !take.given.look_at && !take.given.position) take.given.look_at = box_around(all).center();
  }
  for_each_valid(takes, fit);

  // Parallel views take the largest height, and then every view the largest distance.
  const auto height = [](const Take& take) {
    return take.given.height ? 0 : take.camera->height.value_or(0);
  };
  const std::map<Projection, double> heights = largest_of(takes, height);
  for (Take& take : takes) {
    if (height(take) > 0) take.given.height = heights.at(take.given.projection);
  }
  for_each_valid(takes, fit);

  const auto distance = [](const Take& take) { return take.given.position ? 0 : distance_of(*take.camera); };
  const std::map<Projection, double> distances = largest_of(takes, distance);
  std::set<const CameraSettings*> fitted;
  for (const Take& take : takes) {
    CameraSettings& camera = *take.camera;
    fitted.insert(&camera);
    const double farthest = distances.at(take.given.projection);
    if (take.given.position || distance(take) >= farthest * (1 - 1e-12)) continue;
    camera.position = *camera.look_at + (*camera.position - *camera.look_at).normalized() * farthest;
    camera.focus = take.given.focus.value_or(farthest);
  }
  std::erase_if(shots, [&](const Shot& shot) { return !fitted.contains(&shot.scene->camera); });
}

void share_ground(std::vector<Shot>& shots) {
  const bool seen_from_below = std::ranges::any_of(
      shots, [](const Shot& shot) { return shot.scene->camera.position->y <= shot.ground_height; });
  for (const Shot& shot : shots) {
    if (seen_from_below && !shot.scene->ground) shot.scene->no_ground = true;
    choose_ground(*shot.scene, shot.ground_height);
  }
}

// Whether the two are one shape with other numbers, and leave the kind of leaf to Frond.
bool are_akin(const Survey& a, const Survey& b) {
  const auto outline = [](const Survey& survey) {
    const Code& code = survey.fractal->code();
    return std::tuple(code.name, code.maps.size(), survey.spec.method, survey.spec.depth);
  };
  const auto is_open = [](const GeometrySpec& spec) { return !spec.leaves && !spec.has_generator(); };
  return outline(a) == outline(b) && is_open(a.spec) && is_open(b.spec);
}

// Exact leaves and beads cover the picture differently, so a shape that needs beads anywhere has them
// throughout.
void share_leaves(std::vector<Shot>& shots) {
  for (const Shot& shot : shots) {
    const View view = view_of(shot.scene->camera, shot.scene->image);
    for (size_t i = 0; i < shot.surveys.size(); ++i) {
      const Survey& survey = *shot.surveys[i];
      const std::optional pixel = resolution_over(view, survey.hull).finest;
      if (choose_strategy(survey, survey.spec.scatter ? std::nullopt : pixel).exact) continue;
      for (const Shot& other : shots) {
        if (i >= other.surveys.size() || other.surveys[i] == shot.surveys[i]) continue;
        bool& beads = other.scene->objects[i].options.beads;
        beads = beads || (are_akin(*other.surveys[i], survey) && choose_strategy(*other.surveys[i]).exact);
      }
    }
  }
}

Hull hull_in(const Shot& shot, size_t object) {
  return hull_of_all(Surveys(shot.surveys).subspan(object, 1), shot.ground_height,
                     relief_of(shot.scene->ground));
}

// Whether the object stands still, and the camera sees it at about one size throughout.
bool is_steady(std::span<const Shot> shots, size_t object) {
  constexpr double kAboutOneSize = 4;
  Resolution all{kInfinity, 0};
  for (const Shot& shot : shots) {
    if (object >= shot.surveys.size() ||
        shot.surveys[object]->spec.transform != shots[0].surveys[object]->spec.transform)
      return false;
    const Resolution own =
        resolution_over(view_of(shot.scene->camera, shot.scene->image), hull_in(shot, object));
    all = {std::min(all.finest, own.finest), std::max(all.coarsest, own.coarsest)};
  }
  return all.coarsest <= kAboutOneSize * all.finest;
}

// An object of an animation that is built anew for each frame gains and loses its detail gradually.
void dither_detail(std::span<const Shot> shots, size_t object) {
  const auto differ = [&](const Shot& a, const Shot& b) {
    return view_of(a.scene->camera, a.scene->image) != view_of(b.scene->camera, b.scene->image) ||
           a.surveys[object]->spec.transform != b.surveys[object]->spec.transform;
  };
  const auto has_it = [&](const Shot& shot) { return object < shot.surveys.size(); };
  if (!std::ranges::all_of(shots, has_it) || std::ranges::adjacent_find(shots, differ) == shots.end()) return;
  for (const Shot& shot : shots) shot.scene->objects[object].options.dithers = true;
}

// Beads that were built anew for each frame would flicker. So a steady object gets the union of all the
// frames' requirements, and is built once.
void share_detail(std::vector<Shot>& shots) {
  std::map<size_t, std::vector<Vec3>> hulls;  // of the steady objects, through all the shots
  for (size_t i = 0; i < shots[0].surveys.size(); ++i) {
    // Foliage is the same for every view.
    if (shots[0].surveys[i]->spec.foliage) continue;
    if (!is_steady(shots, i)) {
      if (shots[0].scene->animation) dither_detail(shots, i);
      continue;
    }
    for (const Shot& shot : shots) {
      append_mapped({}, hull_in(shot, i), hulls[i]);
      hulls[i] = hull_of(hulls[i]);
    }
  }
  if (hulls.empty()) return;
  std::map<size_t, std::vector<LodRequirements>> needs;
  PlacedScene placed;
  for_each_valid(shots, [&](const Shot& shot) {
    placed = place_scene(*shot.scene, kInfinity, placed);
    const LodRequirements all = lod_requirements_of(placed);
    for (const auto& [i, hull] : hulls) needs[i].push_back(requirements_on(all, hull));
  });
  for (const auto& [i, frames] : needs) {
    // If nothing that sets its detail is keyed, each frame has the very leaves of its still.
    if (shots[0].scene->animation && std::ranges::adjacent_find(frames, std::not_equal_to()) == frames.end())
      continue;
    const LodRequirements all = union_of(frames, hulls[i]);
    for (const Shot& shot : shots) shot.scene->objects[i].lod = all;
  }
}

}  // namespace

void share_defaults(std::span<Scene> scenes, Detail detail) {
  std::vector<Shot> shots = shots_of(scenes);
  if (shots.empty()) return;
  share_framing(shots, share_ground_height(shots));
  share_ground(shots);
  share_leaves(shots);
  if (detail == Detail::kSteady && !shots.empty()) share_detail(shots);
}

}  // namespace frond
