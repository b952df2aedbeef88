// A scene made ready to draw: every default chosen, and every object built as finely as the picture needs.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scene/graph/model.h"
#include "scene/scene.h"

namespace frond {

// A scene with its defaults chosen and its objects placed, but with nothing built.
struct PlacedScene {
  // The camera has its position, look_at, up, focus, and fov or height; `lights` is set, with `orbit` not
  // yet applied; a ground has its height; every object has a palette.
  Scene scene;
  View view;
  Site site;
  std::vector<std::shared_ptr<const Survey>> surveys;  // one for each object
  std::vector<std::vector<Copy>> copies;               // of each scatter; empty in a CompiledScene
};

// Reuses the surveys and the terrain of `previous` where they still apply. Throws InputError for what only
// the mathematics can find, such as a code that diverges.
PlacedScene place_scene(Scene scene, double memory_budget = kInfinity, const PlacedScene& previous = {});

inline Scene with_defaults(Scene scene) { return place_scene(std::move(scene)).scene; }

// What the user should be told, a line each. Without the `models`, only what is known before building.
std::vector<std::string> notes_on(const PlacedScene& placed,
                                  std::span<const std::shared_ptr<const Model>> models = {});

struct CompiledScene : PlacedScene {
  std::vector<std::shared_ptr<const Model>> models;  // one for each object
  std::vector<std::string> notes;                    // what the user should be told, a line each
};

// Reuses the models of `previous` where they still apply. Throws InputError, also for an object that would
// need more than `memory_budget` bytes, before building it. The scene must not be a flat flame.
CompiledScene compile_scene(const Scene& scene, double memory_budget = kInfinity,
                            const CompiledScene* previous = nullptr);

}  // namespace frond
