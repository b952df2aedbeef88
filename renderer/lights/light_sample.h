// What a light is asked, and what it answers.
#pragma once

#include "scene/base/geometry.h"

namespace frond {

struct Receiver {
  Vec3 position;
  Vec3 normal{0};  // zero: it takes light from all sides
};

struct LightSample {
  Vec3 direction{0};
  double distance = 0;
  Color weight{0};  // radiance over pdf; black if there is no sample
  float pdf = 0;    // for weighing against other techniques; kDeltaPdf for a light of no size
};

}  // namespace frond
