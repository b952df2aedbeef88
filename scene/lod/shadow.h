// The detail that a piece needs for its shadow.
#pragma once

#include "scene/base/hull.h"
#include "scene/lod/requirements.h"

namespace frond {

// Detail this much smaller than a penumbra, or than the blur of a reflection, cannot be made out in it.
inline constexpr double kLostInBlur = 0.1;

// For a piece in that ball. Infinite if its shadow misses the receiver, or falls outside the picture.
Resolution resolution_for(const Shadow& shadow, const Ball& piece);

}  // namespace frond
