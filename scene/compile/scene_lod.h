// How fine a scene's objects must be: for its camera, for their shadows, and for their images in mirrors and
// glass.
#pragma once

#include "scene/compile/compile.h"

namespace frond {

LodRequirements lod_requirements_of(const PlacedScene& placed);

}  // namespace frond
