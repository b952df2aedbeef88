#include "scene/compile/compile.h"

#include <fmt/core.h>

#include "scene/compile/defaults.h"
#include "scene/compile/framing.h"
#include "scene/compile/scene_lod.h"
#include "scene/compile/site.h"
#include "scene/graph/budget.h"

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

std::vector<std::shared_ptr<const Survey>> choose_defaults(Scene& scene) {
  std::vector<std::shared_ptr<const Survey>> surveys;
  for (Object& object : scene.objects) {
    if (object.material.glass || glows(object)) object.spec.may_pack = false;
    Survey survey = at_place_of(object, [&] { return survey_of(object.spec); });
    choose_colors(object, survey);
    surveys.push_back(std::make_shared<const Survey>(std::move(survey)));
  }
  choose_surroundings(scene, surveys);
  return surveys;
}

// Returns the bytes that the object's copies take.
double require_room(const GeometrySpec& spec, double memory_budget) {
  if (!spec.scatter) return 0;
  const double bytes = bytes_for(static_cast<double>(spec.scatter->count), 0, 0);
  require_memory(bytes, memory_budget, "`scatter.count`");
  return bytes;
}

// One for each object. Later species keep clear of the earlier.
std::vector<Copies> scatter_all(const Scene& scene, const Site& site, double memory_budget) {
  std::vector<Copies> copies(scene.objects.size());
  std::vector<Vec2> taken;
  for (size_t i = 0; i < copies.size(); ++i) {
    const GeometrySpec& spec = scene.objects[i].spec;
    if (!spec.scatter) continue;
    copies[i] = at_place_of(scene.objects[i], [&] {
      memory_budget -= require_room(spec, memory_budget);
      return Copies{place_copies(*spec.scatter, i, taken, site), site.height};
    });
    for (const Copy& copy : copies[i].copies) taken.push_back(copy.place);
  }
  return copies;
}

bool still_fits(const CompiledScene& old, const CompiledScene& now, size_t index,
                const LodRequirements& lod) {
  if (index >= old.models.size()) return false;
  const GeometrySpec& spec = now.scene.objects[index].spec;
  if (old.scene.objects[index].spec != spec) return false;
  if (!old.models[index]->fits_any_view && old.models[index]->lod != lod) return false;
  if (!spec.scatter) return true;
  for (size_t i = 0; i < index; ++i) {
    if (old.scene.objects[i].spec.scatter != now.scene.objects[i].spec.scatter) return false;
  }
  return old.site == now.site;
}

}  // namespace

Scene with_defaults(Scene scene) {
  if (scene.flame) return scene;
  choose_defaults(scene);
  scatter_all(scene, site_of(scene.ground), kInfinity);
  return scene;
}

Footing footing_of(Scene scene) {
  auto surveys = choose_defaults(scene);
  return {std::move(surveys), scatter_all(scene, site_of(scene.ground), kInfinity)};
}

CompiledScene compile_scene(const Scene& scene, double memory_budget, const CompiledScene* previous) {
  CompiledScene compiled{.scene = scene};
  const auto surveys = choose_defaults(compiled.scene);
  compiled.view = view_of(compiled.scene.camera, compiled.scene.image);
  compiled.site = previous ? site_of(compiled.scene.ground, previous->scene.ground, previous->site.terrain)
                           : site_of(compiled.scene.ground);
  const std::vector<Copies> copies = scatter_all(compiled.scene, compiled.site, memory_budget);
  const LodRequirements all = lod_requirements_of(compiled.scene, compiled.view, surveys, copies);
  for (size_t i = 0; i < surveys.size(); ++i) {
    const auto model = at_place_of(compiled.scene.objects[i], [&] {
      const std::optional<double>& pixel = surveys[i]->spec.pixel;
      const LodRequirements lod =
          pixel ? LodRequirements{uniform_view(*pixel)}
                : requirements_on(all, hull_of_all(Surveys(surveys).subspan(i, 1), compiled.site.height,
                                                   compiled.site.relief()));
      if (previous && still_fits(*previous, compiled, i, lod)) return previous->models[i];
      require_room(surveys[i]->spec, memory_budget);
      return std::make_shared<const Model>(build_model(surveys[i], lod, copies[i], memory_budget));
    });
    memory_budget -= bytes_of(*model);
    for (const std::string& note : model->notes)
      compiled.notes.push_back(fmt::format("object {}: {}", i + 1, note));
    compiled.models.push_back(model);
  }
  return compiled;
}

}  // namespace frond
