// Camera rays.
#pragma once

#include "renderer/shade/sampler.h"
#include "scene/pieces/view.h"
#include "scene/scene.h"

namespace frond {

struct Lens {
  View view;
  Filter filter = Filter::kGaussian;
  double aperture = 0;
  double focus = 1;
};

// The rays are spread as the filter weighs them, so a pixel is their plain mean.
void add_camera_rays(const Lens& lens, int x, int y, const Sampler& sampler, LaneMask lanes, Rays& rays);

}  // namespace frond
