#include "scene/compile/sweep.h"

#include <map>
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
  CameraSettings given;
};

// Does the work for each shot, and drops those for which it throws InputError.
template <class Work>
void for_each_valid(std::vector<Shot>& shots, Work work) {
  std::vector<Shot> valid;
  for (Shot& shot : shots) {
    try {
      work(shot);
    } catch (const InputError&) {
      continue;
    }
    valid.push_back(std::move(shot));
  }
  shots = std::move(valid);
}

std::vector<Shot> shots_of(std::span<Scene> scenes) {
  std::vector<Shot> shots;
  for (Scene& scene : scenes) {
    if (!scene.flame) shots.push_back({.scene = &scene, .given = scene.camera});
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
  Hull all;
  for (size_t i = 0; i < shots.size(); ++i) {
    Shot& shot = shots[i];
    shot.ground_height = shot.scene->ground ? shot.scene->ground->height.value_or(lowest) : lowest;
    if (i > 0 && shot.surveys == shots[i - 1].surveys && shot.ground_height == shots[i - 1].ground_height)
      continue;
    append_mapped({}, hull_of_all(shot.surveys, shot.ground_height, relief_of(shot.scene->ground)), all);
  }
  return all;
}

double distance_of(const CameraSettings& camera) { return (*camera.position - *camera.look_at).length(); }

void share_framing(std::vector<Shot>& shots, const Hull& all) {
  const auto fit = [&](Shot& shot) { shot.scene->camera = framed(shot.given, all, shot.scene->image); };
  const auto largest = [&](const Shot& like, auto measure) {
    double most = 0;
    for (const Shot& shot : shots) {
      if (shot.given.projection == like.given.projection) most = std::max(most, measure(shot));
    }
    return most;
  };
  // On its own, a view from straight above has -z up. In a sweep it must keep its neighbours' azimuth.
  const bool tilts = std::ranges::any_of(
      shots, [&](const Shot& shot) { return shot.given.elevation != shots[0].given.elevation; });
  for (Shot& shot : shots) {
    if (tilts) shot.given.azimuth = pleasant_angles(shot.given, all).x;
  }
  for_each_valid(shots, fit);

  // The best point to look at changes with the direction; the middle suits them all.
  const bool wanders = std::ranges::any_of(
      shots, [&](const Shot& shot) { return shot.scene->camera.look_at != shots[0].scene->camera.look_at; });
  for (Shot& shot : shots) {
    if (wanders && !shot.given.look_at && !shot.given.position) shot.given.look_at = box_around(all).center();
  }
  for_each_valid(shots, fit);

  // Parallel views take the largest height, and then every view the largest distance.
  const auto height = [](const Shot& shot) {
    return shot.given.height ? 0 : shot.scene->camera.height.value_or(0);
  };
  std::vector<CameraSettings> wider;
  for (const Shot& shot : shots) {
    CameraSettings& camera = wider.emplace_back(shot.given);
    if (height(shot) > 0) camera.height = largest(shot, height);
  }
  for (size_t i = 0; i < shots.size(); ++i) shots[i].given = wider[i];
  for_each_valid(shots, fit);

  const auto distance = [](const Shot& shot) {
    return shot.given.position ? 0 : distance_of(shot.scene->camera);
  };
  for (const Shot& shot : shots) {
    const double farthest = largest(shot, distance);
    if (shot.given.position || distance(shot) >= farthest * (1 - 1e-12)) continue;
    CameraSettings& camera = shot.scene->camera;
    camera.position = *camera.look_at + (*camera.position - *camera.look_at).normalized() * farthest;
    camera.focus = shot.given.focus.value_or(farthest);
  }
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

// Beads that were built anew for each frame would flicker. So a steady object gets the union of all the
// frames' requirements, and is built once.
void share_detail(std::vector<Shot>& shots) {
  std::map<size_t, std::vector<Vec3>> hulls;  // of the steady objects, through all the shots
  for (size_t i = 0; i < shots[0].surveys.size(); ++i) {
    if (!is_steady(shots, i)) continue;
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
