// A scene whose camera and lights are steered by hand, and the saving of what it shows.
#pragma once

#include "renderer/film/film.h"
#include "scene/scene.h"

namespace frond {

struct Steering {
  Scene scene;  // with its defaults chosen, and as steered
  Scene start;  // the same before any steering
  // PATH=VALUE for the default sky and ground, which a scene loses once it lists its lights.
  std::vector<std::string> defaults;
};

Steering start_steering(const Scene& file);

// For a new version of the file. The camera and the lights stay as steered unless the edit changed them.
Steering reloaded(const Steering& earlier, const Scene& file);

// Top-level keys that give this picture when they are pasted into the scene's file.
std::string steering_yaml(const Steering& steering);

// Writes STEM-view-001.png and .exr in the current folder, with the first number that is free, and returns
// the PNG's name.
std::filesystem::path save_snapshot(const Steering& steering, const Film& film, int samples);

}  // namespace frond
