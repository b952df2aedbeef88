// The notes on a scene: mostly, keys that it may give but that change nothing where they stand.
#include <fmt/core.h>

#include "scene/compile/compile.h"

namespace frond {

namespace {

// The keys that depend on how an object is built are named by its Strategy.
std::vector<std::string> idle_key_notes(const Scene& scene) {
  std::vector<std::string> notes;
  const auto note = [&](bool is_idle, const std::string& where, const char* key, const char* why) {
    if (is_idle) notes.push_back(fmt::format("{}`{}` has no effect {}", where, key, why));
  };
  const bool is_classic = scene.image.shading == Shading::kClassic;
  note(is_classic && scene.image.has_bounces, "", "bounces", "in classic shading");
  note(is_classic && scene.image.clamp, "", "clamp", "in classic shading");
  note(is_classic && scene.image.has_caustics, "", "caustics", "in classic shading");
  note(scene.image.transparent_glass && (is_classic || !scene.transparent), "", "transparent_glass",
       is_classic ? "in classic shading" : "without `background: transparent`");
  note(scene.animation && scene.animation->shutter > 0 && scene.shutter.empty(), "", "shutter",
       "unless keys move the `camera`: objects are not blurred");

  const auto check = [&](const Material& material, const std::string& where, bool is_foliage = false) {
    const bool is_metal = material.metal == 1;
    note(is_metal && material.translucency > 0 && !is_classic, where, "translucency",
         "on metal, which lets no light through");
    note(is_metal && material.specular > 0, where, "specular", "on metal, which has no coat");
    const bool is_matt = material.metal == 0 && material.specular == 0 && !material.glass;
    note(is_matt && !is_foliage && material.roughness != Material().roughness, where, "roughness",
         "on a surface with no gloss");
  };
  if (scene.ground && scene.ground->water && !scene.ground->terrain) {
    const Material& depths = scene.ground->material;
    note(depths.specular > 0, "the ground: ", "specular", "on water, which has its own gloss");
    note(depths.roughness != Material().roughness, "the ground: ", "roughness", "on water; set `ripples`");
  } else if (scene.ground) {
    check(scene.ground->material, "the ground: ");
    for (const GroundPath& path : scene.ground->paths) check(path.material, "a path: ");
  }
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    const Object& object = scene.objects[i];
    const std::string where = fmt::format("object {}: ", i + 1);
    check(object.material, where, object.spec.foliage.has_value());
    for (const Material& material : object.condensation_materials) check(material, where);
    const GeometrySpec& spec = object.spec;
    note(spec.scatter && spec.transform.offset != Vec3(0) && spec.cuts.empty(), where, "translate",
         "on a scatter, which stands each copy on the ground");
    note(object.sway && !scene.animation, where, "sway", "without an `animation`");
    note(spec.depth == 0 && !spec.condensation.empty(), where, "condensation", "at depth 0");
    const auto is_stiff = [](const Habit& habit) { return habit.stiffness > 0; };
    note(!spec.vary && !spec.foliage && std::ranges::any_of(object.fractal.code().habits, is_stiff), where,
         "stiffness", "without `vary` or `sway`");
  }
  return notes;
}

}  // namespace

std::vector<std::string> notes_on(const PlacedScene& placed,
                                  std::span<const std::shared_ptr<const Model>> models) {
  std::vector<std::string> notes = idle_key_notes(placed.scene);
  if (placed.site.terrain) std::ranges::copy(placed.site.terrain->notes(), std::back_inserter(notes));
  for (size_t i = 0; i < placed.surveys.size(); ++i) {
    const Strategy strategy = models.empty() ? choose_strategy(*placed.surveys[i]) : models[i]->strategy;
    for (const std::string& note : strategy.notes) notes.push_back(fmt::format("object {}: {}", i + 1, note));
  }
  return notes;
}

}  // namespace frond
