// What a scene gets when it does not say: a ground, a camera and light.
#pragma once

#include <memory>
#include <span>

#include "scene/compile/surveys.h"
#include "scene/scene.h"

namespace frond {

// With the scattered copies standing anywhere from that height to `relief` above it.
Hull hull_of_all(Surveys surveys, double height, double relief);

inline double relief_of(const std::optional<Ground>& ground) {
  return ground && ground->terrain ? ground->terrain->relief : 0;
}

// The camera must be complete.
void choose_ground(Scene& scene, double height);

void choose_surroundings(Scene& scene, Surveys surveys);

}  // namespace frond
