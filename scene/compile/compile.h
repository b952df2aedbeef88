// A scene made ready to draw: every default chosen, and every object built for all that can show it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scene/graph/model.h"
#include "scene/lod/view.h"
#include "scene/scene.h"
#include "scene/terrain/height_field.h"

namespace frond {

struct CompiledScene {
  // The camera has its position, look_at, up, focus, and fov or height; `lights` is set, with `orbit` not
  // yet applied; a ground has its height; every object has a palette.
  Scene scene;
  View view;
  Site site;
  std::vector<std::shared_ptr<const Model>> models;  // one for each object
  std::vector<std::string> notes;                    // what the user should be told, a line each
};

// The scene with its defaults chosen, as in CompiledScene, but nothing built. Throws InputError for what only
// the mathematics can find, such as a code that diverges.
Scene with_defaults(Scene scene);

// For each object, its plan and where its copies stand.
struct Footing {
  std::vector<std::shared_ptr<const Survey>> surveys;
  std::vector<Copies> copies;
};
Footing footing_of(Scene scene);

// Takes the models of `previous` where they still fit. Throws InputError, also for an object that would
// need more than `memory_budget` bytes, before building it.
CompiledScene compile_scene(const Scene& scene, double memory_budget = kInfinity,
                            const CompiledScene* previous = nullptr);

}  // namespace frond
