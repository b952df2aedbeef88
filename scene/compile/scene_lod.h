// All that can show the objects of a scene.
#pragma once

#include <span>

#include "scene/compile/defaults.h"
#include "scene/graph/model.h"

namespace frond {

// The scene has its defaults chosen, and there is a plan and a stand for each of its objects.
LodRequirements lod_requirements_of(const Scene& scene, const View& view, Surveys surveys,
                                    std::span<const Copies> copies);

}  // namespace frond
