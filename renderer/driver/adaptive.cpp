#include "renderer/driver/adaptive.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace frond {
namespace {

constexpr int kNoiseCellSize = 8;

}  // namespace

NoiseMap::NoiseMap(const FilmLayout& layout)
    : layout_(layout),
      cells_(cells_near(layout.window)),
      scratch_(cells_.area()),
      deviations_(cells_.area(), -1) {}

// Cells are counted from the corner of the whole image, so that a crop has the same ones.
Rect NoiseMap::cells_near(const Rect& pixels) const {
  const auto covering = [](const Rect& rect, int margin) {
    const int left = rect.x / kNoiseCellSize - margin;
    const int top = rect.y / kNoiseCellSize - margin;
    return Rect{left, top, (rect.right() - 1) / kNoiseCellSize + 1 + margin - left,
                (rect.bottom() - 1) / kNoiseCellSize + 1 + margin - top};
  };
  return overlap(covering(pixels, 1), covering(layout_.whole(), 0));
}

size_t NoiseMap::index(int column, int row) const {
  const int cell = (row - cells_.y) * cells_.width + column - cells_.x;
  return static_cast<size_t>(cell);
}

std::vector<int> NoiseMap::missing_cells() const {
  std::vector<bool> listed(deviations_.size());
  std::vector<int> missing;
  for (const int tile : own_tiles(layout_)) {
    for_each_pixel(cells_near(tile_rect(layout_, tile)), [&](int column, int row) {
      const size_t cell = index(column, row);
      if (deviations_[cell] >= 0 || listed[cell]) return;
      listed[cell] = true;
      missing.push_back(static_cast<int>(cell));
    });
  }
  return missing;
}

void NoiseMap::survey(int cell, const Film& film, const PixelSampler& sampler, int samples) {
  const Rect pixels = overlap(
      layout_.whole(), {(cells_.x + cell % cells_.width) * kNoiseCellSize,
                        (cells_.y + cell / cells_.width) * kNoiseCellSize, kNoiseCellSize, kNoiseCellSize});
  const auto is_held = [&](int x, int y) {
    return overlap(layout_.window, {x, y, 1, 1}).area() > 0 && film.count(x, y) == kScoutSamples;
  };
  std::unique_ptr<Film>& scratch = scratch_[static_cast<size_t>(cell)];
  std::vector<std::array<Sample, kScoutSamples>> buffers(pixels.area());
  std::vector<PixelRun> runs;
  for_each_pixel(pixels, [&](int x, int y) {
    if (is_held(x, y)) return;
    if (!scratch) scratch = std::make_unique<Film>(FilmLayout{.window = pixels, .variance = true});
    if (const int count = scratch->count(x, y); count < samples)
      runs.push_back(
          {x, y, count, std::span(buffers[runs.size()]).first(static_cast<size_t>(samples - count))});
  });
  if (!runs.empty()) sampler(runs);
  for (const PixelRun& run : runs) scratch->add(run.x, run.y, run.samples);
  if (samples < kScoutSamples) return;
  float most = 0;
  for_each_pixel(pixels, [&](int x, int y) {
    most = std::max(most, (is_held(x, y) ? film : *scratch).squared_deviations(x, y));
  });
  deviations_[static_cast<size_t>(cell)] = most;
  scratch.reset();
}

float NoiseMap::near(int x, int y) const {
  float most = 0;
  for_each_pixel(cells_near({x, y, 1, 1}),
                 [&](int column, int row) { most = std::max(most, deviations_[index(column, row)]); });
  return most;
}

// Tests the standard error of the mean, with the neighbours' squared deviations added. One sample of
// brightness L nearby keeps the pixel going for L / (noise * mean) samples, enough to find such a feature
// itself.
bool has_converged(const Film& film, int x, int y, float nearby, double noise) {
  constexpr float kDark = 0.02f;
  constexpr float kBlack = 0.002f;  // a few levels of an 8-bit image: no error below it can be seen
  constexpr int kLeastIfDark = 64;  // the light may be there, and only have been missed so far
  const int count = film.count(x, y);
  const int least = film.layout().ignores_neighbors ? kConvergenceStep : kScoutSamples;
  if (count < least || count % kConvergenceStep != 0) return false;
  const float mean = luminance(film.color(x, y));
  if (mean < kDark && count < kLeastIfDark) return false;
  const auto samples = static_cast<float>(count);
  return std::sqrt((film.squared_deviations(x, y) + nearby) / (samples * (samples - 1))) <=
         noise * std::max(mean, kBlack);
}

}  // namespace frond
