// A shape, made ready to be matched. Its units are its own pixels, and its origin is its centroid.
#pragma once

#include <span>

#include "scene/fit/nearest.h"

namespace frond::fit {

struct Target {
  Mask mask;  // with a margin
  Mask outline_mask;
  Point2 corner;    // the place of the mask's lower left corner
  Map2 to_picture;  // into the pixels of the picture
  Grid<Cell> nearest, nearest_outline;
  std::vector<Point2> points, outline;  // the middles of its pixels, in random order
  float radius = 0;                     // the distance of the farthest pixel from the origin
  Map2 spread;                          // takes the unit disc to the ellipse of its second moments

  Imath::V2i cell_at(const Point2& point) const {
    const Point2 at = point - corner;
    return {static_cast<int>(std::clamp(at.x, 0.0f, static_cast<float>(mask.width - 1))),
            static_cast<int>(std::clamp(at.y, 0.0f, static_cast<float>(mask.height - 1)))};
  }
  Point2 middle_of(const Imath::V2i& cell) const { return Point2(cell) + corner + Point2(0.5f); }
  // The middle of the shape's nearest pixel.
  Point2 nearest_to(const Point2& point) const { return middle_of(Imath::V2i(nearest(cell_at(point)))); }
};

struct Resolution {
  int most_across = 0;  // pixels, from side to side
  int most_marked = 0;  // pixels in all, roughly
  float closing = 0;    // gaps of up to twice so many pixels are filled
};

// The target's pixels are the picture's, or larger ones if there would be too many.
Target target_of(const Mask& picture, const Resolution& resolution);

// Maps that take the shape nearly onto itself, other than by leaving it alone. There is at least one.
Maps near_symmetries_of(const Target& target);

// Takes the unit disc to the ellipse that has the mean and the second moments of these pixels. It is
// symmetric.
Map2 ellipse_of(std::span<const Point2> points);

}  // namespace frond::fit
