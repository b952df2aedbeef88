#include "scene/compile/sweep.h"

#include "scene/compile/defaults.h"
#include "scene/compile/framing.h"
#include "scene/compile/site.h"
#include "scene/graph/model.h"

namespace frond {
namespace {

// One image of the sweep.
struct Shot {
  Scene* scene = nullptr;
  std::vector<std::shared_ptr<const Survey>> surveys;
  double ground_height = 0;
  CameraSettings given;
};

// Does the work for each shot, and drops those that it refuses.
template <class Work>
void for_each_sound(std::vector<Shot>& shots, Work work) {
  std::vector<Shot> sound;
  for (Shot& shot : shots) {
    try {
      work(shot);
    } catch (const InputError&) {
      continue;
    }
    sound.push_back(std::move(shot));
  }
  shots = std::move(sound);
}

std::vector<Shot> shots_of(std::span<Scene> scenes) {
  std::vector<Shot> shots;
  for (Scene& scene : scenes) {
    if (!scene.flame) shots.push_back({.scene = &scene, .given = scene.camera});
  }
  std::vector<std::shared_ptr<const Survey>> last;
  for_each_sound(shots, [&](Shot& shot) {
    for (const Object& object : shot.scene->objects) {
      const size_t i = shot.surveys.size();
      const bool unchanged = i < last.size() && last[i]->spec == object.spec;
      shot.surveys.push_back(unchanged ? last[i] : std::make_shared<const Survey>(survey_of(object.spec)));
    }
    last = shot.surveys;
  });
  return shots;
}

// Returns the hull of all that any shot holds.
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
  for_each_sound(shots, fit);

  // The best point to look at changes with the direction; the middle suits them all.
  const bool wanders = std::ranges::any_of(
      shots, [&](const Shot& shot) { return shot.scene->camera.look_at != shots[0].scene->camera.look_at; });
  for (Shot& shot : shots) {
    if (wanders && !shot.given.look_at && !shot.given.position) shot.given.look_at = box_around(all).center();
  }
  for_each_sound(shots, fit);

  std::vector<CameraSettings> wider;
  const auto height = [](const Shot& shot) {
    return shot.given.height ? 0 : shot.scene->camera.height.value_or(0);
  };
  for (const Shot& shot : shots) {
    CameraSettings& camera = wider.emplace_back(shot.given);
    if (height(shot) > 0) camera.height = largest(shot, height);
  }
  for (size_t i = 0; i < shots.size(); ++i) shots[i].given = wider[i];
  for_each_sound(shots, fit);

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

// Whether only numbers differ, so that the two are steps of one shape.
bool are_akin(const GeometrySpec& a, const GeometrySpec& b) {
  return a.code.name == b.code.name && a.code.maps.size() == b.code.maps.size() && a.method == b.method &&
         a.leaves == b.leaves && a.depth == b.depth && !a.generator && !b.generator;
}

// Exact leaves and beads cover the picture differently, so a shape that needs beads anywhere has them
// throughout.
void share_leaves(std::vector<Shot>& shots) {
  for (const Shot& shot : shots) {
    const View view = view_of(shot.scene->camera, shot.scene->image);
    for (size_t i = 0; i < shot.surveys.size(); ++i) {
      const Survey& survey = *shot.surveys[i];
      if (survey.spec.scatter ? survey.exact
                              : has_exact_leaves(survey, resolution_over(view, survey.hull).finest))
        continue;
      for (const Shot& other : shots) {
        if (i >= other.surveys.size() || !other.surveys[i]->exact || other.surveys[i] == shot.surveys[i])
          continue;
        GeometrySpec& spec = other.scene->objects[i].spec;
        if (!spec.leaves && are_akin(spec, survey.spec)) spec.stored_beads = true;
      }
    }
  }
}

// Beads would land elsewhere in every frame, and so would shimmer. An object that the camera sees at about
// one size throughout is built once, for the finest.
void share_detail(std::vector<Shot>& shots) {
  constexpr double kAboutOneSize = 4;
  for (size_t i = 0; i < shots[0].surveys.size(); ++i) {
    Resolution all{kInfinity, 0};
    for (const Shot& shot : shots) {
      if (i >= shot.surveys.size()) return;
      const Hull hull =
          hull_of_all(Surveys(shot.surveys).subspan(i, 1), shot.ground_height, relief_of(shot.scene->ground));
      const Resolution own = resolution_over(view_of(shot.scene->camera, shot.scene->image), hull);
      all = {std::min(all.finest, own.finest), std::max(all.coarsest, own.coarsest)};
    }
    const bool moves = std::ranges::any_of(shots, [&](const Shot& shot) {
      return shot.surveys[i]->spec.transform != shots[0].surveys[i]->spec.transform;
    });
    if (moves || all.coarsest > kAboutOneSize * all.finest) continue;
    for (const Shot& shot : shots) shot.scene->objects[i].spec.pixel = all.finest;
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
