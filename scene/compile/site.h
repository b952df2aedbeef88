// Where objects and the camera stand on a terrain.
#pragma once

#include "scene/compile/defaults.h"
#include "scene/graph/scatter.h"

namespace frond {

// The ground must have its height. Takes the terrain of `previous` if it is the same.
Site site_of(const std::optional<Ground>& ground, const std::optional<Ground>& previous_ground = {},
             const std::shared_ptr<const HeightField>& previous = nullptr);

// The ground's own, or such that the objects rest on it: on its land or its water, under their middle.
double ground_height_for(const std::optional<Ground>& ground, Surveys surveys);

// Whether a hill lies between a complete camera and what it looks at.
bool hills_block_view(const Site& site, const CameraSettings& camera);

}  // namespace frond
