// What the integrators hand to the film.
#pragma once

#include "scene/base/geometry.h"

namespace frond {

// One estimate of a pixel. The pixel is the plain mean of its samples: the filter is already in them.
struct Sample {
  Color radiance{0};  // premultiplied by alpha
  float alpha = 1;
  Color albedo{0};
  Vec3f normal{0};  // in world space; zero where nothing was hit
  float depth = 0;  // distance from the camera; zero where nothing was hit
};

}  // namespace frond
