// What a scene gets when it does not say: colours, a ground, a camera and light.
#pragma once

#include <memory>
#include <span>

#include "scene/graph/plan.h"
#include "scene/scene.h"

namespace frond {

// Colours an object that has no colour by address, in a ramp that follows its structure.
void choose_colors(Object& object, Survey& survey);

// One for each object.
using Surveys = std::span<const std::shared_ptr<const Survey>>;

// With the scattered copies standing anywhere from that height to `relief` above it.
Hull hull_of_all(Surveys surveys, double height, double relief);

inline double relief_of(const std::optional<Ground>& ground) {
  return ground && ground->terrain ? ground->terrain->relief : 0;
}

// The camera must be complete.
void choose_ground(Scene& scene, double height);

void choose_surroundings(Scene& scene, Surveys surveys);

}  // namespace frond
