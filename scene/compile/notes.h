// Keys that a scene may give, but that change nothing where they stand.
#pragma once

#include <string>
#include <vector>

#include "scene/scene.h"

namespace frond {

// A line for each, which names it. Those that depend on how an object is built are in its Strategy.
std::vector<std::string> idle_key_notes(const Scene& scene);

}  // namespace frond
