// What the Python module needs beyond the public header.
#pragma once

#include "renderer/library/frond.h"
#include "scene/scene.h"

namespace frond {

struct SceneSource::Contents {
  Scene scene;
};

// Does the work on that many threads, or on all with 0, and turns an InputError into a SceneError.
void run_for_caller(int threads, const std::function<void()>& work);

}  // namespace frond
