// All that can show the objects of a scene.
#pragma once

#include <span>

#include "scene/pieces/model.h"
#include "scene/stage/defaults.h"

namespace frond {

// The scene has its defaults chosen, and there is a plan and a stand for each of its objects.
Demand demand_of(const Scene& scene, const View& view, Plans plans, std::span<const Stand> stands);

}  // namespace frond
