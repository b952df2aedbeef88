// What a scene gets when it does not say: colours, a ground, a camera and light.
#pragma once

#include <memory>
#include <span>

#include "scene/pieces/plan.h"
#include "scene/scene.h"

namespace frond {

// Colours an object that has no colour by address, in a ramp that follows its structure.
void choose_colors(Object& object, Plan& plan);

// One for each object.
using Plans = std::span<const std::shared_ptr<const Plan>>;

// A hair under the lowest object, so that a flat one lying there is not buried.
double height_under(Plans plans);

// With the scattered copies standing at that height.
Hull hull_of_all(Plans plans, double height);

// The camera must be complete.
void choose_ground(Scene& scene, double height);

void choose_surroundings(Scene& scene, Plans plans);

}  // namespace frond
