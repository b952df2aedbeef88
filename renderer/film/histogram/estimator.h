// Density estimation (Suykens and Willems, "Adaptive Filtering for Progressive Monte Carlo Image Rendering"),
// as flames use it: the fewer points a bin has, the wider it is spread.
#pragma once

#include "renderer/film/histogram/histogram.h"

namespace frond {

double kernel_bytes(const FlameTone& tone);

// The most additions that spreading takes for one pixel.
double spreading_steps(const FlameTone& tone, double points_per_pixel);

class DensityEstimator {
 public:
  // Also turns each count of the histogram into its logarithm, and scales the colours with it.
  DensityEstimator(Histogram histogram, const FlameTone& tone);

  const BinGrid& grid() const { return histogram_.grid; }

  // Those rows of bins, after spreading. They are unfinished if `must_stop` says so.
  std::vector<Bin> rows(int first, int count, const std::function<bool()>& must_stop) const;

 private:
  struct Kernel {
    int reach = 0;
    std::vector<int> half_widths;  // of each row, from the middle one out
    std::vector<Bin> weights;      // of those rows, each 2 * reach + 1 long, and each weight four times over
  };

  static Kernel kernel_of(double radius);

  Histogram histogram_;
  std::vector<Kernel> kernels_;
  std::vector<std::uint8_t> choices_;  // for each bin
};

}  // namespace frond
