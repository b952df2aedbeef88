// The camera as geometry: where its rays go, and how large a pixel is at each place.
#pragma once

#include <array>
#include <span>

#include "scene/base/ray.h"

namespace frond {

struct View {
  bool perspective = true;
  Vec3 eye{0};  // for a parallel view, the middle of the plane that rays start from
  // Across the picture, and at right angles to `forward`. They are unit and at right angles to each other
  // too, except in an oblique view.
  Vec3 right{1, 0, 0};
  Vec3 up{0, 1, 0};
  Vec3 forward{0, 0, -1};
  double pixel = 1;  // its width in units of `right` and `up`; at distance 1 in a perspective view
  double near = 0;   // what is nearer than this gains no more detail
  int width = 1;
  int height = 1;

  bool operator==(const View&) const = default;
};

// The planes of the view frustum, with the eye as the origin. The last faces backwards.
std::array<HalfSpace, 5> sides_of(const View& view);

// The finest pixel on anything in the picture that is at least that far from the eye.
double least_pixel(const View& view, double distance);

// A view that sees everything, with pixels of that size everywhere.
View uniform_view(double pixel);

// The least and the greatest size of a pixel over some region, in scene units. Outside the picture the size
// grows with the distance from it.
struct Resolution {
  double finest = 0;
  double coarsest = 0;
  bool in_picture = false;  // some of it may be
};

// Over the convex hull of balls of one radius about the points. The picture counts as `margin` wider.
Resolution resolution_over(const View& view, std::span<const Vec3> points, double radius = 0,
                           double margin = 0);

inline Resolution resolution_over(const View& view, const Vec3& center, double radius, double margin = 0) {
  return resolution_over(view, {&center, 1}, radius, margin);
}

}  // namespace frond
