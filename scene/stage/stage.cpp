#include "scene/stage/stage.h"

#include <fmt/core.h>

#include "scene/pieces/budget.h"
#include "scene/stage/defaults.h"
#include "scene/stage/framing.h"
#include "scene/stage/showing.h"
#include "scene/stage/site.h"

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
    if (object.material.glass || glows(object)) object.form.may_pack = false;
    Plan plan = at_place_of(object, [&] { return plan_for(object.form); });
    choose_colors(object, plan);
    plans.push_back(std::make_shared<const Plan>(std::move(plan)));
  }
  choose_surroundings(scene, plans);
  return plans;
}

// Returns the bytes that the object's copies take.
double require_room(const Form& form, double memory_budget) {
  if (!form.scatter) return 0;
  const double bytes = bytes_for(static_cast<double>(form.scatter->count), 0, 0);
  require_memory(bytes, memory_budget, "`scatter.count`");
  return bytes;
}

// One for each object. Later species keep clear of the earlier.
std::vector<Stand> stands_for(const Scene& scene, const Site& site, double memory_budget) {
  std::vector<Stand> stands(scene.objects.size());
  std::vector<Vec2> taken;
  for (size_t i = 0; i < stands.size(); ++i) {
    const Form& form = scene.objects[i].form;
    if (!form.scatter) continue;
    stands[i] = at_place_of(scene.objects[i], [&] {
      memory_budget -= require_room(form, memory_budget);
      return Stand{place_copies(*form.scatter, i, taken, site), site.height};
    });
    for (const Copy& copy : stands[i].copies) taken.push_back(copy.place);
  }
  return stands;
}

bool still_fits(const Stage& old, const Stage& now, size_t index, const Demand& demand) {
  if (index >= old.models.size()) return false;
  const Form& form = now.scene.objects[index].form;
  if (old.scene.objects[index].form != form) return false;
  if (!old.models[index]->fits_any_view && old.models[index]->demand != demand) return false;
  if (!form.scatter) return true;
  for (size_t i = 0; i < index; ++i) {
    if (old.scene.objects[i].form.scatter != now.scene.objects[i].form.scatter) return false;
  }
  return old.site == now.site;
}

}  // namespace

Scene with_defaults(Scene scene) {
  if (scene.flame) return scene;
  choose_defaults(scene);
  stands_for(scene, site_of(scene.ground), kInfinity);
  return scene;
}

Footing footing_of(Scene scene) {
  auto plans = choose_defaults(scene);
  return {std::move(plans), stands_for(scene, site_of(scene.ground), kInfinity)};
}

Stage build_stage(const Scene& scene, double memory_budget, const Stage* previous) {
  Stage stage{.scene = scene};
  const auto plans = choose_defaults(stage.scene);
  stage.view = view_of(stage.scene.camera, stage.scene.image);
  stage.site = previous ? site_of(stage.scene.ground, previous->scene.ground, previous->site.terrain)
                        : site_of(stage.scene.ground);
  const std::vector<Stand> stands = stands_for(stage.scene, stage.site, memory_budget);
  const Demand all = demand_of(stage.scene, stage.view, plans, stands);
  for (size_t i = 0; i < plans.size(); ++i) {
    const auto model = at_place_of(stage.scene.objects[i], [&] {
      const std::optional<double>& pixel = plans[i]->form.pixel;
      const Demand demand = pixel ? Demand{uniform_view(*pixel)}
                                  : demand_on(all, hull_of_all(Plans(plans).subspan(i, 1), stage.site.height,
                                                               stage.site.relief()));
      if (previous && still_fits(*previous, stage, i, demand)) return previous->models[i];
      require_room(plans[i]->form, memory_budget);
      return std::make_shared<const Model>(build_model(plans[i], demand, stands[i], memory_budget));
    });
    memory_budget -= bytes_of(*model);
    for (const std::string& note : model->notes)
      stage.notes.push_back(fmt::format("object {}: {}", i + 1, note));
    stage.models.push_back(model);
  }
  return stage;
}

}  // namespace frond
