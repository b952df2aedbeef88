// The frames of an animated scene, and its still at one time.
#pragma once

#include <functional>

#include "renderer/driver/input.h"

namespace frond {

// The override that `--time` stands for.
std::string time_override(double seconds);

// Reads the scene again, with these overrides after its own.
using SceneLoader = std::function<Scene(const std::vector<std::string>& overrides)>;

// The cache must outlive it.
SceneLoader loader_for(const SceneInput& input, FileCache& cache);

// Every frame, with the defaults that they share. If the animation's `time` is that of no frame, the scene at
// that time comes after them. Throws InputError.
std::vector<Scene> load_frames(const Animation& animation, const SceneLoader& load);

// The scene as one picture. If it is animated, that is the film's frame at its `time`, or the first.
Scene load_still(const SceneLoader& load);
Scene load_still(const SceneInput& input);

}  // namespace frond
