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
  std::vector<Camera> shutter;  // the camera at even steps of the exposure; none if it stands still
};

Camera camera_of(const CompiledScene& compiled);

// The camera, standing still, once that share of its shutter has passed. It must have a `shutter`.
Camera camera_at(const Camera& camera, double moment);

// The size of a pixel, as a measure of how sharp caustics and highlights must be. A picture under 128 pixels
// across is treated as one of that size, since its own pixels would blur them away.
inline double nominal_pixel(const View& view) {
  return view.pixel * std::min(std::max(view.width, view.height) / 128.0, 1.0);
}

struct Pixels {
  Lanes<int> x{};
  Lanes<int> y{};
};

// The rays of a pixel are spread as the filter weighs them, so the pixel is their plain mean.
void generate_rays(const Camera& camera, const Pixels& pixels, const UnitPoints& on_film,
                   const UnitPoints& on_lens, Lanes3<double>& origins, Lanes3<double>& directions);

// The same for a camera that moves, with each ray at its own moment.
void generate_blurred_rays(const Camera& camera, const Pixels& pixels, const UnitPoints& on_film,
                           const UnitPoints& on_lens, const Lanes<float>& moments, Lanes3<double>& origins,
                           Lanes3<double>& directions);

// A point, as the camera sees it.
struct Sighting {
  Ray ray;          // from the camera, through the point
  double distance;  // along that; not positive if the point is behind the camera
  Vec2 on_image;    // in pixels from the top left corner, after the filter has spread it
  double per_area;  // one over the area of a pixel at the point, across the ray
};

// The reverse of generate_rays, for paths that start at a light.
Sighting sighting_of(const Camera& camera, const Vec3& point, const Vec2f& on_film, const Vec2f& on_lens);

}  // namespace frond
