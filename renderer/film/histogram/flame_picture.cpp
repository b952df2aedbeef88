#include "renderer/film/histogram/flame_picture.h"

#include <tbb/parallel_for.h>

#include <map>

#include "renderer/film/histogram/estimator.h"
#include "scene/base/srgb.h"

namespace frond {

namespace {

// The weights of the bins about a pixel, along one axis. Their number lets them lie evenly about its centre.
std::vector<float> pixel_filter(const FlameTone& tone) {
  const double width = 3 * tone.supersample * tone.filter;
  int taps = static_cast<int>(width) + 1;
  taps += (taps ^ tone.supersample) & 1;
  std::vector<float> weights;
  float sum = 0;
  for (int i = 0; i < taps; ++i) {
    const double from_middle = (2 * i + 1 - taps) * (width > 0 ? 1.5 / width : 1.0 / taps);
    sum += weights.emplace_back(static_cast<float>(std::exp(-2 * from_middle * from_middle) + 1e-30));
  }
  for (float& weight : weights) weight /= sum;
  return weights;
}

// The gamma curve, made straight below the threshold.
float opacity_of(float density, const FlameTone& tone) {
  const auto power = static_cast<float>(1 / tone.gamma), threshold = static_cast<float>(tone.gamma_threshold);
  const float curved = std::pow(density, power);
  if (density >= threshold) return curved;
  return std::lerp(density / threshold * std::pow(threshold, power), curved, density / threshold);
}

// A colour that passes white keeps its hue and pales, or with a negative power is partly left to be clipped.
Color with_highlights(const Color& color, float power) {
  const float peak = max_component(color);
  if (peak <= 1) return color;
  if (power < 0) return color * std::lerp(1 / peak, 1.0f, std::min(-power, 1.0f));
  return Color(1) - (Color(1) - color / peak) * std::pow(peak, -power);
}

Sample toned(const Bin& sum, const FlameTone& tone, bool transparent) {
  const float opacity = sum.w > 0 ? opacity_of(sum.w, tone) : 0;
  const auto vibrancy = static_cast<float>(tone.vibrancy);
  const Color own(sum.x, sum.y, sum.z);
  Color shown = sum.w > 0 ? with_highlights(own * (vibrancy * opacity / sum.w),
                                            static_cast<float>(tone.highlight_power))
                          : Color(0);
  Sample sample{.alpha = transparent ? std::min(opacity, 1.0f) : 1};
  for (int i = 0; i < 3; ++i) {
    if (vibrancy != 1 && own[i] > 0)
      shown[i] += (1 - vibrancy) * std::pow(own[i], static_cast<float>(1 / tone.gamma));
    shown[i] = transparent ? shown[i] / (sample.alpha + 1e-30f)
                           : shown[i] + (1 - std::min(opacity, 1.0f)) * tone.background[i];
    // flam3 rounds down, to 256 levels.
    const float level = 256 * shown[i] >= 1 ? std::min((256 * shown[i] - 0.5f) / 255, 1.0f) : 0;
    sample.radiance[i] = linear_from_srgb(level) * sample.alpha;
  }
  return sample;
}

}  // namespace

FlameWork flame_work(const Flame& flame, const ImageSettings& image) {
  const BinGrid grid = bin_grid(flame, image);
  const double points = points_for(flame, image, image.samples), pixels = 1.0 * image.width * image.height;
  const auto taps = static_cast<double>(pixel_filter(flame.tone).size());
  const double hit_bytes = counts_hits(flame) ? 1.0 * sizeof(float) * grid.width * grid.height : 0;
  return {points, grid, grid.bytes() + hit_bytes + kernel_bytes(flame.tone),
          pixels * (spreading_steps(flame.tone, points / pixels) + taps * taps)};
}

void develop_flame(Histogram histogram, const FlameTone& tone, Film& film,
                   const std::function<bool()>& must_stop) {
  constexpr int kTileRowsPerBand = 2;
  const DensityEstimator estimator(std::move(histogram), tone);
  const BinGrid& grid = estimator.grid();
  const FilmLayout& layout = film.layout();
  const std::vector<float> filter = pixel_filter(tone);
  const int taps = static_cast<int>(filter.size());
  const auto first_bin = [&](int pixel) {
    return grid.margin + pixel * tone.supersample + (tone.supersample - taps) / 2;
  };

  std::map<int, std::vector<Rect>> by_band;
  for (const int tile : own_tiles(layout))
    by_band[tile / tile_columns(layout) / kTileRowsPerBand].push_back(tile_rect(layout, tile));
  const std::vector<std::pair<int, std::vector<Rect>>> bands(by_band.begin(), by_band.end());
  tbb::parallel_for(size_t{0}, bands.size(), [&](size_t band) {
    const std::vector<Rect>& tiles = bands[band].second;
    const int top = first_bin(tiles.front().y);
    const std::vector<Bin> bins =
        estimator.rows(top, first_bin(tiles.back().bottom() - 1) + taps - top, must_stop);
    for (const Rect& tile : tiles) {
      if (must_stop()) return;
      for_each_pixel(tile, [&](int x, int y) {
        Bin sum(0);
        for (int j = 0; const float down : filter) {
          const Bin* row = &bins[grid.index(first_bin(x), first_bin(y) + j++ - top)];
          for (const float across : filter) sum += *row++ * (down * across);
        }
        const Sample sample = toned(sum, tone, layout.alpha);
        film.add(x, y, {&sample, 1});
      });
    }
  });
}

}  // namespace frond
