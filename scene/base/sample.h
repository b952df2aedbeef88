// What the integrators hand to the film.
#pragma once

#include <span>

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

// Asks for the samples numbered from `first` of the pixel (x, y), counted from the top left of the whole
// image.
struct PixelRun {
  int x;
  int y;
  int first;
  std::span<Sample> samples;
};

}  // namespace frond
