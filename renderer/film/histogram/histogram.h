// Where a flame's points fall in its picture: the sum of their colours, and their count, in each of its bins.
#pragma once

#include <functional>

#include "renderer/platform/zeroed.h"
#include "scene/fractal/flame/flame.h"
#include "scene/scene.h"

namespace frond {

using Bin = Imath::V4f;  // red, green, blue, count

// There are `supersample` bins along a pixel, and a margin for the filters.
struct BinGrid {
  int width = 0;
  int height = 0;
  int margin = 0;
  double per_unit = 0;  // bins to a unit of the flame's plane

  size_t index(int x, int y) const {
    return static_cast<size_t>(y) * static_cast<size_t>(width) + static_cast<size_t>(x);
  }
  double bytes() const { return (sizeof(Bin) + 1.0) * width * height; }
};

BinGrid bin_grid(const Flame& flame, const ImageSettings& image);

struct Histogram {
  BinGrid grid;
  Zeroed<Bin> bins;
  // How often each bin was hit, which chooses its blur. Empty unless a palette has alpha, since otherwise the
  // bin's own count says the same.
  std::vector<float> hits;
  double points = 0;  // made in all, including those outside the picture
  size_t parts = 1;   // the layers and copies that shared them
};

// Whether the histogram needs its `hits`.
bool counts_hits(const Flame& flame);

// The number of points that gives each pixel that many samples. Throws InputError past the limit.
double points_for(const Flame& flame, const ImageSettings& image, double samples);

// Runs the chaos game into a histogram. The result does not depend on the threads. `keep_going` is given the
// share that is done, and may end it early.
Histogram plot_flame(const Flame& flame, const ImageSettings& image,
                     const std::function<bool(double)>& keep_going);

}  // namespace frond
