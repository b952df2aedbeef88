// Linear RGB pixels in memory, row by row from the top.
#pragma once

#include <vector>

#include "scene/base/geometry.h"

namespace frond {

struct Raster {
  int width = 0;
  int height = 0;
  std::vector<Color> pixels;

  const Color& at(int x, int y) const {
    return pixels[static_cast<size_t>(y) * static_cast<size_t>(width) + static_cast<size_t>(x)];
  }
  bool operator==(const Raster&) const = default;
};

}  // namespace frond
