#include "renderer/film/histogram/estimator.h"

#include <tbb/parallel_for.h>

#include "scene/base/cpu.h"

namespace frond {

namespace {

constexpr int kExactCounts = 100;  // up to here each count has a kernel of its own
constexpr int kKernels = 256;

// The count that a kernel is for. Past kExactCounts, each is 5% more than the last.
double count_for(int kernel) {
  return kernel < kExactCounts ? kernel + 1 : kExactCounts * std::pow(1.05, kernel + 1 - kExactCounts);
}
int kernel_for(float count) {
  if (count <= kExactCounts) return std::max(static_cast<int>(std::ceil(count)) - 1, 0);
  return std::min(kExactCounts + static_cast<int>(std::log(count / kExactCounts) / std::log(1.05f)),
                  kKernels - 1);
}

double kernel_radius(const FlameTone& tone, int kernel) {
  const double least = std::min(tone.estimator_minimum, tone.estimator_radius) * tone.supersample + 1;
  return std::max(
      (tone.estimator_radius * tone.supersample + 1) / std::pow(count_for(kernel), tone.estimator_curve),
      least);
}

// Adds a bin, times a kernel's weights, to the kernel's rows `from` to `to`. `middle` is in the first of
// them.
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

double kernel_bytes(const FlameTone& tone) {
  double bytes = 0;
  for (int i = 0; tone.estimator_radius > 0 && i < kKernels; ++i) {
    const double radius = kernel_radius(tone, i);
    if (i == 0 || radius != kernel_radius(tone, i - 1))
      bytes += sizeof(Bin) * 2 * std::pow(std::ceil(radius), 2);
  }
  return bytes;
}

double spreading_steps(const FlameTone& tone, double points_per_pixel) {
  if (tone.estimator_radius == 0) return 0;
  // A bin costs the area of its kernel. Try each count that a pixel may have, and take the dearest.
  const double bins = tone.supersample * tone.supersample;
  double most = 0;
  for (int i = 0; i < kKernels; ++i) {
    const double filled = std::min({count_for(i), points_per_pixel, bins});
    most = std::max(most, filled * kPi * std::pow(kernel_radius(tone, i), 2));
  }
  return most;
}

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
      // The radius falls until it reaches its least, and the last kernel then serves all higher counts.
      if (i > 0 && kernel_radius(tone, i) == kernel_radius(tone, i - 1)) break;
      kernels_.push_back(kernel_of(kernel_radius(tone, i)));
    }
    // A bin's kernel depends on the count in a pixel-sized square about it. An even side has no middle, so
    // that square is one bin wider, and its count is scaled down.
    const int last = static_cast<int>(kernels_.size()) - 1;
    choices_.resize(grid.index(0, grid.height));
    const std::vector<float>& hits = histogram_.hits;
    const int half = side / 2;
    const auto to_pixel = static_cast<float>(std::pow(1.0 * side / (2 * half + 1), 2));
    tbb::parallel_for(half, grid.height - half, [&](int y) {
      for (int x = half; x < grid.width - half; ++x) {
        if (bins[grid.index(x, y)].w == 0) continue;
        float count = 0;
        for (int j = y - half; j <= y + half; ++j) {
          for (int i = x - half; i <= x + half; ++i)
            count += hits.empty() ? bins[grid.index(i, j)].w : hits[grid.index(i, j)];
        }
        choices_[grid.index(x, y)] = static_cast<std::uint8_t>(std::min(kernel_for(count * to_pixel), last));
      }
    });
  }
  const auto gain = static_cast<float>(tone.brightness * 268 / 256);
  const double density_of_one =
      grid.per_unit * grid.per_unit * static_cast<double>(histogram_.parts) / histogram_.points;
  tbb::parallel_for(0, grid.height, [&](int y) {
    for (Bin& bin : std::span(bins + grid.index(0, y), static_cast<size_t>(grid.width))) {
      // A transparent colour leaves a sum with no count. Empty bins are not written, and so take no memory.
      if (bin != Bin(0))
        bin *= bin.w > 0 ? gain * static_cast<float>(std::log(1 + bin.w * density_of_one)) / bin.w : 0;
    }
  });
}

std::vector<Bin> DensityEstimator::rows(int first, int count, const std::function<bool()>& must_stop) const {
  const BinGrid& grid = histogram_.grid;
  const Bin* const bins = histogram_.bins.data();
  if (kernels_.empty()) return {bins + grid.index(0, first), bins + grid.index(0, first + count)};

  const FlushDenormals flush;
  // What is spread past the end of a row lands in the margin of the next.
  const int most = kernels_[0].reach;
  std::vector<Bin> out(grid.index(2 * most, count), Bin(0));
  for (int y = std::max(first - most, 0); y < std::min(first + count + most, grid.height) && !must_stop();
       ++y) {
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
