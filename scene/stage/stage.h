// A scene made ready to draw: every default chosen, and every object built for all that can show it.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "scene/pieces/model.h"
#include "scene/pieces/view.h"
#include "scene/scene.h"
#include "scene/terrain/height_field.h"

namespace frond {

struct Stage {
  // The camera has its position, look_at, up, focus, and fov or height; `lights` is set, with `orbit` not
  // yet applied; a ground has its height; every object has a palette.
  Scene scene;
  View view;
  Site site;
  std::vector<std::shared_ptr<const Model>> models;  // one for each object
  std::vector<std::string> notes;                    // what the user should be told, a line each
};

// The scene with its defaults chosen, as in Stage, but nothing built. Throws InputError for what only the
// mathematics can find, such as a code that diverges.
Scene with_defaults(Scene scene);

// For each object, its plan and where its copies stand.
struct Footing {
  std::vector<std::shared_ptr<const Plan>> plans;
  std::vector<Stand> stands;
};
Footing footing_of(Scene scene);

// Takes the models of `previous` where they still fit. Throws InputError, also for an object that would
// need more than `memory_budget` bytes, before building it.
Stage build_stage(const Scene& scene, double memory_budget = kInfinity, const Stage* previous = nullptr);

}  // namespace frond
