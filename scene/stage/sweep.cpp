#include "scene/stage/sweep.h"

#include "scene/pieces/model.h"
#include "scene/stage/defaults.h"
#include "scene/stage/framing.h"
#include "scene/stage/site.h"

namespace frond {
namespace {

// One image of the sweep.
struct Shot {
  Scene* scene = nullptr;
  std::vector<std::shared_ptr<const Plan>> plans;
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
  std::vector<std::shared_ptr<const Plan>> last;
  for_each_sound(shots, [&](Shot& shot) {
    for (const Object& object : shot.scene->objects) {
      const size_t i = shot.plans.size();
      const bool unchanged = i < last.size() && last[i]->form == object.form;
      shot.plans.push_back(unchanged ? last[i] : std::make_shared<const Plan>(plan_for(object.form)));
    }
    last = shot.plans;
  });
  return shots;
}

// Returns the hull of all that any shot holds.
Hull share_ground_height(std::vector<Shot>& shots) {
  double lowest = kInfinity;
  for (const Shot& shot : shots) {
    std::optional<Ground> ground = shot.scene->ground;
    if (ground && ground->height) ground.reset();
    lowest = std::min(lowest, ground_height_for(ground, shot.plans));
  }
  Hull all;
  for (size_t i = 0; i < shots.size(); ++i) {
    Shot& shot = shots[i];
    shot.ground_height = shot.scene->ground ? shot.scene->ground->height.value_or(lowest) : lowest;
    if (i > 0 && shot.plans == shots[i - 1].plans && shot.ground_height == shots[i - 1].ground_height)
      continue;
    append_mapped({}, hull_of_all(shot.plans, shot.ground_height, relief_of(shot.scene->ground)), all);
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
bool are_akin(const Form& a, const Form& b) {
  return a.code.name == b.code.name && a.code.maps.size() == b.code.maps.size() && a.method == b.method &&
         a.leaves == b.leaves && a.depth == b.depth && !a.generator && !b.generator;
}

// Exact leaves and beads cover the picture differently, so a shape that needs beads anywhere has them
// throughout.
void share_leaves(std::vector<Shot>& shots) {
  for (const Shot& shot : shots) {
    const View view = view_of(shot.scene->camera, shot.scene->image);
    for (size_t i = 0; i < shot.plans.size(); ++i) {
      const Plan& plan = *shot.plans[i];
      if (plan.form.scatter ? plan.exact : has_exact_leaves(plan, resolution_over(view, plan.hull).finest))
        continue;
      for (const Shot& other : shots) {
        if (i >= other.plans.size() || !other.plans[i]->exact || other.plans[i] == shot.plans[i]) continue;
        Form& form = other.scene->objects[i].form;
        if (!form.leaves && are_akin(form, plan.form)) form.stored_beads = true;
      }
    }
  }
}

// Beads would land elsewhere in every frame, and so would shimmer. An object that the camera sees at about
// one size throughout is built once, for the finest.
void share_detail(std::vector<Shot>& shots) {
  constexpr double kAboutOneSize = 4;
  for (size_t i = 0; i < shots[0].plans.size(); ++i) {
    Resolution all{kInfinity, 0};
    for (const Shot& shot : shots) {
      if (i >= shot.plans.size()) return;
      const Hull hull =
          hull_of_all(Plans(shot.plans).subspan(i, 1), shot.ground_height, relief_of(shot.scene->ground));
      const Resolution own = resolution_over(view_of(shot.scene->camera, shot.scene->image), hull);
      all = {std::min(all.finest, own.finest), std::max(all.coarsest, own.coarsest)};
    }
    const bool moves = std::ranges::any_of(shots, [&](const Shot& shot) {
      return shot.plans[i]->form.transform != shots[0].plans[i]->form.transform;
    });
    if (moves || all.coarsest > kAboutOneSize * all.finest) continue;
    for (const Shot& shot : shots) shot.scene->objects[i].form.pixel = all.finest;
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
