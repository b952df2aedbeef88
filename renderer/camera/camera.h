// Camera rays.
#pragma once

#include "renderer/sampling/sampler.h"
#include "scene/base/ray.h"
#include "scene/compile/compile.h"

namespace frond {

struct Camera {
  View view;
  Filter filter = Filter::kGaussian;
  double aperture = 0;
  double focus = 1;
};

Camera camera_of(const CompiledScene& compiled);

// The rays of a pixel are spread as the filter weighs them, so the pixel is their plain mean.
Ray generate_ray(const Camera& camera, int x, int y, const Vec2f& on_film, const Vec2f& on_lens);

}  // namespace frond
