// Linear RGB pixels in memory, row by row from the top.
#pragma once

#include <utility>
#include <vector>

#include "scene/base/geometry.h"

namespace frond {

// Marks a gap in an image of heights.
inline constexpr float kNoHeight = std::numeric_limits<float>::lowest();

struct Raster {
  int width = 0;
  int height = 0;
  std::vector<Color> pixels;
  double white = 0;  // the integer in its file that was read as 1; zero for floating point

  const Color& at(int x, int y) const {
    return pixels[static_cast<size_t>(y) * static_cast<size_t>(width) + static_cast<size_t>(x)];
  }
  Color& at(int x, int y) { return const_cast<Color&>(std::as_const(*this).at(x, y)); }
  bool operator==(const Raster&) const = default;
};

}  // namespace frond
