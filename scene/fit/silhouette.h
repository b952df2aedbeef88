// The shape in a picture: what differs from its background, or what its alpha covers.
#pragma once

#include <array>
#include <span>
#include <string>

#include "scene/fit/plane.h"

namespace frond::fit {

struct Silhouette {
  Mask mask;  // of the whole picture
  std::vector<std::string> notes;
};

// The pixels are RGBA, row by row from the top. Throws InputError, with no place, if there is no shape.
// With `invert`, the shape is the background.
Silhouette find_silhouette(std::span<const std::array<std::uint8_t, 4>> pixels, int width, int height,
                           bool invert = false);

}  // namespace frond::fit
