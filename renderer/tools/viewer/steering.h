// Moving the camera and the lights by hand. Every scene here has its defaults chosen, as in a CompiledScene.
#pragma once

#include <string>
#include <vector>

#include "scene/scene.h"

namespace frond {

// Moves the camera about look_at, by degrees: around `up`, and towards it, stopping short of the pole. An
// oblique camera has no position to move.
void orbit_camera(CameraSettings& camera, double around, double upwards);

// A factor under 1 brings it closer.
void zoom_camera(CameraSettings& camera, double factor);

// Turns all point lights and suns about the vertical through look_at, and raises them towards the zenith.
void turn_lights(Scene& scene, double around, double upwards);

// Flow mappings: the value of `camera`, and the elements of `lights`.
std::string camera_yaml(const CameraSettings& camera);
std::vector<std::string> lights_yaml(const Scene& scene);

// The values of `sky` and `ground`, with just the keys that their defaults use.
std::string daylight_yaml(const Sky& sky);
std::string plain_yaml(const Ground& ground);

// Moves a flat flame's view. The drag is in heights of the picture, and the turn in degrees.
void steer_flame(Flame& flame, const Vec2& drag, double zoom, double turn);

// The keys under `flame` that give its view, each with its value.
std::vector<std::pair<std::string, std::string>> flame_view_yaml(const Flame& flame);

}  // namespace frond
