// What a scene gets when it does not say: colours, a ground, a camera and light.
#pragma once

#include <memory>
#include <span>

#include "scene/pieces/plan.h"
#include "scene/scene.h"

namespace frond {

// Colours an object that has no colour by address, in a ramp that follows its structure.
void choose_colors(Object& object, Plan& plan);

// `plans` has one for each object.
void choose_surroundings(Scene& scene, std::span<const std::shared_ptr<const Plan>> plans);

}  // namespace frond
