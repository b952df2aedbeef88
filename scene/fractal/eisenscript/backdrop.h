// Many scripts stand on a vast, thin box. A camera that framed it would show little else, or only its back.
#pragma once

#include "scene/fractal/grammar/assembly.h"

namespace frond {

struct Foreground {
  Hull hull;  // of all but the backdrop
  Vec3 side;  // of the backdrop that it is on; a unit vector
};

// Nothing if the first root has no backdrop.
std::optional<Foreground> foreground_of(const Assembly& assembly);

}  // namespace frond
