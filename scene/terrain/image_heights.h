// From the values that an image stores to heights from 0 to 1.
#pragma once

#include "scene/terrain/height_field.h"

namespace frond {

// Applies the terrain's `range`, and lays gaps at the foot. Throws InputError, at the image's place.
HeightGrid image_heights(const Terrain& terrain, std::vector<std::string>& notes);

}  // namespace frond
