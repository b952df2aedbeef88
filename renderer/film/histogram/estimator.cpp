#include "renderer/film/histogram/estimator.h"

#include <tbb/parallel_for.h>

#include "scene/base/cpu.h"

namespace frond {

namespace {

constexpr int kExactCounts = 100;  // up to here each count has a kernel of its own
constexpr int kKernels = 256;

// After those, the kernels go by steps of a twentieth.
double count_for(int kernel) {
  return kernel < kExactCounts ? kernel + 1 : kExactCounts * std::pow(1.05, kernel + 1 - kExactCounts);
}
int kernel_for(float count) {
  if (count <= kExactCounts) return std::max(static_cast<int>(std::ceil(count)) - 1, 0);
  return std::min(kExactCounts + static_cast<int>(std::log(count / kExactCounts) / std::log(1.05f)),
                  kKernels - 1);
}

// A row of bins has four floats to each.
FROND_ALSO_FOR_AVX2 void spread(const Bin& bin, const Bin* weights, const int* half_widths, int reach,
                                int from, int to, Bin* middle, int width) {
  const Bin own = bin;  // NOLINT(performance-unnecessary-copy-initialization): no store can alias a copy
  for (int down = from; down <= to; ++down) {
    const int half = half_widths[std::abs(down)];
    const Bin* __restrict row = weights + std::ptrdiff_t{std::abs(down)} * (2 * reach + 1) + reach;
    Bin* __restrict out = middle + std::ptrdiff_t{down - from} * width;
    for (int across = -half; across <= half; ++across) out[across] += own * row[across];
  }
}

}  // namespace

DensityEstimator::Kernel DensityEstimator::kernel_of(double radius) {
  Kernel kernel{static_cast<int>(std::ceil(radius)) - 1};
  double sum = 0;
  for (int down = 0; down <= kernel.reach; ++down) {
    kernel.half_widths.push_back(0);
    for (int across = -kernel.reach; across <= kernel.reach; ++across) {
      const double distance = std::hypot(across, down) / radius;
      const double weight = distance <= 1 ? std::exp(-4.5 * distance * distance) : 0;
      if (weight > 0) kernel.half_widths.back() = std::abs(across);
      kernel.weights.emplace_back(static_cast<float>(weight));
      sum += down == 0 ? weight : 2 * weight;
    }
  }
  for (Bin& weight : kernel.weights) weight /= static_cast<float>(sum);
  return kernel;
}

DensityEstimator::DensityEstimator(Histogram histogram, const FlameTone& tone)
    : histogram_(std::move(histogram)) {
  const BinGrid& grid = histogram_.grid;
  Bin* const bins = histogram_.bins.data();
  const int side = tone.supersample;
  if (tone.estimator_radius > 0) {
    for (int i = 0; i < kKernels; ++i) {
      const double radius = (tone.estimator_radius * side + 1) / std::pow(count_for(i), tone.estimator_curve);
      kernels_.push_back(
          kernel_of(std::max(radius, std::min(tone.estimator_minimum, tone.estimator_radius) * side + 1)));
    }
    // A kernel is chosen by the count in a pixel about the bin, or in an odd square that is scaled to one.
    choices_.resize(grid.index(0, grid.height));
    const int half = side / 2;
    const auto to_pixel = static_cast<float>(std::pow(1.0 * side / (2 * half + 1), 2));
    tbb::parallel_for(half, grid.height - half, [&](int y) {
      for (int x = half; x < grid.width - half; ++x) {
        if (bins[grid.index(x, y)].w == 0) continue;
        float count = 0;
        for (int j = y - half; j <= y + half; ++j) {
          for (int i = x - half; i <= x + half; ++i) count += bins[grid.index(i, j)].w;
        }
        choices_[grid.index(x, y)] = static_cast<std::uint8_t>(kernel_for(count * to_pixel));
      }
    });
  }
  const auto gain = static_cast<float>(tone.brightness * 268 / 256);
  const double density_of_one = grid.per_unit * grid.per_unit / histogram_.points;
  tbb::parallel_for(0, grid.height, [&](int y) {
    for (Bin& bin : std::span(bins + grid.index(0, y), static_cast<size_t>(grid.width))) {
      if (bin.w > 0) bin *= gain * static_cast<float>(std::log(1 + bin.w * density_of_one)) / bin.w;
    }
  });
}

std::vector<Bin> DensityEstimator::rows(int first, int count) const {
  const BinGrid& grid = histogram_.grid;
  const Bin* const bins = histogram_.bins.data();
  if (kernels_.empty()) return {bins + grid.index(0, first), bins + grid.index(0, first + count)};

  const FlushDenormals flush;
  // What is spread past the end of a row lands in the margin of the next.
  const int most = kernels_[0].reach;
  std::vector<Bin> out(grid.index(2 * most, count), Bin(0));
  for (int y = std::max(first - most, 0); y < std::min(first + count + most, grid.height); ++y) {
    for (int x = 0; x < grid.width; ++x) {
      const Bin& bin = bins[grid.index(x, y)];
      if (bin.w == 0) continue;
      const Kernel& kernel = kernels_[choices_[grid.index(x, y)]];
      const int from = std::max(-kernel.reach, first - y), to = std::min(kernel.reach, first + count - 1 - y);
      if (from <= to)
        spread(bin, kernel.weights.data(), kernel.half_widths.data(), kernel.reach, from, to,
               &out[grid.index(x + most, y + from - first)], grid.width);
    }
  }
  out.erase(out.begin(), out.begin() + most);
  return out;
}

}  // namespace frond
