// The camera as geometry: where its rays go, and how large a pixel is at each place.
#pragma once

#include "scene/base/geometry.h"

namespace frond {

struct View {
  bool perspective = true;
  Vec3 eye{0};  // for a parallel view, the middle of the plane that rays start from
  // Unit and at right angles in a perspective view. In a parallel one, the steps across the picture that
  // leave the other coordinate alone.
  Vec3 right{1, 0, 0};
  Vec3 up{0, 1, 0};
  Vec3 forward{0, 0, -1};
  double pixel = 1;  // its width: at distance 1 in a perspective view
  int width = 1;
  int height = 1;

  bool operator==(const View&) const = default;
};

// How far ahead of the camera a point is.
inline double depth_of(const View& view, const Vec3& point) { return (point - view.eye).dot(view.forward); }

// The width of a pixel at that depth.
inline double pixel_at(const View& view, double depth) {
  return view.perspective ? view.pixel * std::max(depth, 0.0) : view.pixel;
}

// By how much a ball clears the edges of the picture; zero or less if any of it may be in view.
double distance_from_view(const View& view, const Vec3& center, double radius);

}  // namespace frond
