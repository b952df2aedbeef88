// What a scene gets when it does not say: a ground, a camera and light.
#pragma once

#include <memory>

#include "scene/compile/surveys.h"
#include "scene/graph/scatter.h"
#include "scene/scene.h"

namespace frond {

// The surface that scattered copies stand on. The ground must have its height. Reuses the height field
// `previous` if the terrain has not changed.
Site site_of(const std::optional<Ground>& ground, const std::optional<Ground>& previous_ground = {},
             const std::shared_ptr<const HeightField>& previous = nullptr);

// The ground's `height`, or else one at which the objects rest on the land or water under their middle.
double ground_height_for(const std::optional<Ground>& ground, Surveys surveys);

// Points around all the objects. Scattered copies may stand anywhere from `height` to `relief` above it.
Hull hull_of_all(Surveys surveys, double height, double relief);

inline double relief_of(const std::optional<Ground>& ground) {
  return ground && ground->terrain ? ground->terrain->relief : 0;
}

// If the scene is one script, the camera frames what stands before its backdrop, and from that side.
void frame_foreground(Surveys surveys, Hull& framed_hull, CameraSettings& camera);

// Adds the default ground if it is wanted, and sets its height. The camera must have its position.
void choose_ground(Scene& scene, double height);

// Completes the camera, the ground, the lights and the sky.
void choose_surroundings(Scene& scene, Surveys surveys);

}  // namespace frond
