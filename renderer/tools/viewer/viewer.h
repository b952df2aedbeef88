// `render view`: a window on a scene file, which the user can steer.
#pragma once

#include "renderer/driver/input.h"
#include "renderer/driver/reporter.h"

namespace frond {

// Returns when the window is closed. Throws if the scene is bad from the start, or if there is no display.
void view_scene(const SceneInput& input, int threads, Reporter& reporter);

}  // namespace frond
