#include "scene/compile/compile.h"

#include "scene/compile/defaults.h"
#include "scene/compile/framing.h"
#include "scene/compile/scene_lod.h"
#include "scene/fractal/budget.h"

namespace frond {

namespace {

// Places the copies of each scatter. Those of later objects keep clear of those of earlier ones.
void scatter_objects(PlacedScene& placed, double memory_budget) {
  std::vector<Vec2> taken;
  for (const Object& object : placed.scene.objects) {
    std::vector<Copy>& copies = placed.copies.emplace_back();
    if (!object.spec.scatter) continue;
    at_place_of(object, [&] {
      const double bytes = bytes_for(static_cast<double>(object.spec.scatter->count), 0, 0);
      require_memory(bytes, memory_budget, "`scatter.count`");
      memory_budget -= bytes;
      copies = place_copies(*object.spec.scatter, placed.copies.size() - 1, taken, placed.site);
    });
    for (const Copy& copy : copies) taken.push_back(copy.place);
  }
}

// Whether the model that `old` has for that object is the one that would be built now.
bool still_fits(const CompiledScene& old, const PlacedScene& now, size_t index, const LodRequirements& lod) {
  if (old.surveys[index] != now.surveys[index]) return false;
  if (!old.models[index]->fits_any_view && old.models[index]->lod != lod) return false;
  if (!now.scene.objects[index].spec.scatter) return true;
  for (size_t i = 0; i < index; ++i) {
    if (old.scene.objects[i].spec.scatter != now.scene.objects[i].spec.scatter) return false;
  }
  return old.site == now.site;
}

// The indices of the objects, grouped so that those in a family differ only in transform or material.
std::vector<std::vector<size_t>> families_of(Surveys surveys) {
  std::vector<std::vector<size_t>> families;
  for (size_t i = 0; i < surveys.size(); ++i) {
    const auto own = std::ranges::find_if(families, [&](const auto& family) {
      return surveys[family[0]]->attractor == surveys[i]->attractor &&
             surveys[family[0]]->sway == surveys[i]->sway;
    });
    (own == families.end() ? families.emplace_back() : *own).push_back(i);
  }
  return families;
}

}  // namespace

PlacedScene place_scene(Scene scene, double memory_budget, const PlacedScene& previous) {
  PlacedScene placed{std::move(scene)};
  if (placed.scene.flame) return placed;
  placed.surveys = survey_objects(placed.scene.objects, previous.scene.objects, previous.surveys);
  choose_surroundings(placed.scene, placed.surveys);
  placed.view = view_of(placed.scene.camera, placed.scene.image);
  placed.site = site_of(placed.scene.ground, previous.scene.ground, previous.site.terrain);
  scatter_objects(placed, memory_budget);
  return placed;
}

CompiledScene compile_scene(const Scene& scene, double memory_budget, const CompiledScene* previous) {
  const CompiledScene none;
  const CompiledScene& old = previous ? *previous : none;
  CompiledScene compiled{place_scene(scene, memory_budget, old)};
  const LodRequirements all = lod_requirements_of(compiled);
  compiled.models.resize(compiled.surveys.size());

  // A family is kept or built whole, so that its leaves never depend on what was built before.
  const std::vector<std::vector<size_t>> old_families = families_of(old.surveys);
  for (const std::vector<size_t>& family : families_of(compiled.surveys)) {
    std::vector<ModelRequest> requests;
    bool fits = std::ranges::count(old_families, family) > 0;
    for (const size_t i : family) {
      const std::optional<LodRequirements>& own = scene.objects[i].lod;
      const Hull hull = hull_of_all({&compiled.surveys[i], 1}, compiled.site.height, compiled.site.relief());
      requests.push_back({compiled.surveys[i], own ? *own : requirements_on(all, hull), compiled.copies[i],
                          compiled.site.height});
      fits = fits && still_fits(old, compiled, i, requests.back().lod);
    }
    std::vector<Model> built;
    if (!fits)
      built = at_place_of(scene.objects[family[0]], [&] { return build_models(requests, memory_budget); });
    for (size_t n = 0; const size_t i : family) {
      compiled.models[i] = fits ? old.models[i] : std::make_shared<const Model>(std::move(built[n++]));
      memory_budget -= compiled.models[i]->bytes;
    }
  }
  compiled.copies = {};
  compiled.notes = notes_on(compiled, compiled.models);
  return compiled;
}

}  // namespace frond
