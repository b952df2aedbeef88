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

struct Pixels {
  Lanes<int> x{};
  Lanes<int> y{};
};

// The rays of a pixel are spread as the filter weighs them, so the pixel is their plain mean.
void generate_rays(const Camera& camera, const Pixels& pixels, const UnitPoints& on_film,
                   const UnitPoints& on_lens, Lanes3<double>& origins, Lanes3<double>& directions);

}  // namespace frond
