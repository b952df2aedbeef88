#include "scene/stage/stage.h"

#include <fmt/core.h>

#include "scene/pieces/budget.h"
#include "scene/stage/defaults.h"
#include "scene/stage/framing.h"

namespace frond {
namespace {

// The mathematics knows nothing of files, so its errors are given their place here.
template <class Work>
auto at_place_of(const Object& object, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(object.place, error.cause());
  }
}

std::vector<std::shared_ptr<const Plan>> choose_defaults(Scene& scene) {
  std::vector<std::shared_ptr<const Plan>> plans;
  for (Object& object : scene.objects) {
    Plan plan = at_place_of(object, [&] { return plan_for(object.form); });
    choose_colors(object, plan);
    plans.push_back(std::make_shared<const Plan>(std::move(plan)));
  }
  choose_surroundings(scene, plans);
  return plans;
}

double stand_height(const Scene& scene) { return scene.ground ? *scene.ground->height : 0; }

// Adds the places of the copies to `taken`, for later species to keep clear of.
Stand stand_for(const Scene& scene, size_t index, std::vector<Vec2>& taken) {
  const std::optional<Scatter>& scatter = scene.objects[index].form.scatter;
  if (!scatter) return {};
  Stand stand{place_copies(*scatter, index, taken), stand_height(scene)};
  for (const Copy& copy : stand.copies) taken.push_back(copy.place);
  return stand;
}

bool still_fits(const Stage& old, const Stage& now, size_t index) {
  if (index >= old.models.size()) return false;
  const Form& form = now.scene.objects[index].form;
  if (old.scene.objects[index].form != form) return false;
  if (!old.models[index]->fits_any_view && old.view != now.view) return false;
  if (!form.scatter) return true;
  for (size_t i = 0; i < index; ++i) {
    if (old.scene.objects[i].form.scatter != now.scene.objects[i].form.scatter) return false;
  }
  return stand_height(old.scene) == stand_height(now.scene);
}

}  // namespace

Scene with_defaults(Scene scene) {
  choose_defaults(scene);
  std::vector<Vec2> taken;
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    at_place_of(scene.objects[i], [&] { return stand_for(scene, i, taken); });
  }
  return scene;
}

Stage build_stage(const Scene& scene, double memory_budget, const Stage* previous) {
  Stage stage{.scene = scene};
  const auto plans = choose_defaults(stage.scene);
  stage.view = view_of(stage.scene.camera, stage.scene.image);
  if (const std::optional<Ground>& ground = stage.scene.ground; ground && ground->terrain)
    stage.terrain = std::make_shared<const HeightField>(*ground->terrain, *ground->height);
  std::vector<Vec2> taken;
  for (size_t i = 0; i < plans.size(); ++i) {
    const Object& object = stage.scene.objects[i];
    const auto model = at_place_of(object, [&] {
      if (const auto& scatter = object.form.scatter) {
        require_memory(bytes_for(static_cast<double>(scatter->count), 0, 0), memory_budget,
                       "`scatter.count`");
      }
      const Stand stand = stand_for(stage.scene, i, taken);
      if (previous && still_fits(*previous, stage, i)) return previous->models[i];
      return std::make_shared<const Model>(build_model(plans[i], stage.view, stand, memory_budget));
    });
    memory_budget -= bytes_of(*model);
    for (const std::string& note : model->notes)
      stage.notes.push_back(fmt::format("object {}: {}", i + 1, note));
    stage.models.push_back(model);
  }
  return stage;
}

}  // namespace frond
