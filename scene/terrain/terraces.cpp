#include "scene/terrain/terraces.h"

namespace frond {
namespace {

// A box blur along `count` items of `lanes` values each. It would flatten a slope near the ends, so with
// `keeps_slope` those are extrapolated from farther in.
void box_blur(const float* from, float* to, std::int64_t count, std::int64_t lanes, std::int64_t radius,
              bool keeps_slope) {
  if (keeps_slope) radius = std::min(radius, (count - 1) / 3);
  std::vector<double> sums(static_cast<size_t>(lanes), 0);
  const auto add = [&](std::int64_t item, double sign) {
    const float* value = from + std::clamp<std::int64_t>(item, 0, count - 1) * lanes;
    for (double& sum : sums) sum += sign * *value++;
  };
  for (std::int64_t item = -radius; item < radius; ++item) add(item, 1);
  const double share = 1 / static_cast<double>(2 * radius + 1);
  for (std::int64_t item = 0; item < count; ++item) {
    add(item + radius, 1);
    std::ranges::transform(sums, to + item * lanes,
                           [&](double sum) { return static_cast<float>(sum * share); });
    add(item - radius, -1);
  }
  if (!keeps_slope) return;
  for (const std::int64_t inward : {lanes, -lanes}) {
    float* const end = inward > 0 ? to : to + (count - 1) * lanes;
    for (std::int64_t item = 0; item < radius; ++item) {
      const float along = static_cast<float>(item - radius) / static_cast<float>(radius);
      for (float* lane = end; lane < end + lanes; ++lane)
        lane[item * inward] = std::lerp(lane[radius * inward], lane[2 * radius * inward], along);
    }
  }
}

// `spare` is as large as the grid.
void blur_grid(HeightGrid& grid, std::int64_t radius, bool keeps_slope, std::vector<float>& spare) {
  for (std::int64_t start = 0; start < std::ssize(spare); start += grid.width)
    box_blur(grid.values.data() + start, spare.data() + start, grid.width, 1, radius, keeps_slope);
  box_blur(spare.data(), grid.values.data(), grid.depth, grid.width, radius, keeps_slope);
}

}  // namespace

void smooth_terraces(HeightGrid& grid, float step) {
  // A blur counts in full where it strays past half a step by less than this many steps, on average over its
  // own width, and not at all from twice that.
  constexpr float kTolerance = 0.01f;
  const std::vector<float> rounded = grid.values;
  HeightGrid blurred = grid, strayed = grid;
  std::vector<float> trust(rounded.size(), 1), spare(rounded.size());
  const auto [low, high] = std::ranges::minmax(rounded);
  for (const std::int64_t radius : {1, 1, 2, 4, 8, 16, 32}) {
    blur_grid(blurred, radius, true, spare);
    for (size_t i = 0; i < rounded.size(); ++i)
      strayed.values[i] = std::max(0.0f, std::abs(blurred.values[i] - rounded[i]) / step - 0.5f);
    blur_grid(strayed, radius + 1, false, spare);
    for (size_t i = 0; i < rounded.size(); ++i) {
      trust[i] *= std::clamp(2 - strayed.values[i] / kTolerance, 0.0f, 1.0f);
      grid.values[i] += trust[i] * (blurred.values[i] - grid.values[i]);
    }
  }
  for (size_t i = 0; i < rounded.size(); ++i)
    grid.values[i] = std::clamp(grid.values[i], std::max(low, rounded[i] - step / 2),
                                std::min(high, rounded[i] + step / 2));
}

}  // namespace frond
