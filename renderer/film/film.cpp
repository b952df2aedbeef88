#include "renderer/film/film.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "scene/base/limits.h"

namespace frond {
namespace {

static_assert(limits::kSamples.most <= 1 << 24, "a float must hold any count exactly");

size_t stride_of(const FilmLayout& layout) {
  return channel_names(layout).size() + 1 + (layout.aovs.depth ? 1 : 0) + (layout.variance ? 1 : 0);
}

Color color_at(const float* values) { return {values[0], values[1], values[2]}; }

// These add samples to the mean of `count` samples at `values`, and return the channel after it.
float* average_in(float* values, float count, std::span<const Sample> samples, Vec3f Sample::* member) {
  Vec3f mean = color_at(values);
  for (const Sample& sample : samples) mean += (sample.*member - mean) * (1 / ++count);
  for (const float value : {mean.x, mean.y, mean.z}) *values++ = value;
  return values;
}

float* average_alpha(float* values, float count, std::span<const Sample> samples) {
  for (const Sample& sample : samples) *values += (sample.alpha - *values) * (1 / ++count);
  return values + 1;
}

// A miss has no depth, and must not pull an outline towards the camera.
void average_depth(float& mean, float& hits, std::span<const Sample> samples) {
  for (const Sample& sample : samples) {
    if (sample.depth > 0) mean += (sample.depth - mean) / ++hits;
  }
}

// Welford's update of the luminance's sum of squared deviations.
void add_deviations(float& sum, Color mean, float count, std::span<const Sample> samples) {
  for (const Sample& sample : samples) {
    const Color step = sample.radiance - mean;
    const float weight = 1 / ++count;
    sum += luminance(step) * luminance(step) * (1 - weight);
    mean += step * weight;
  }
}

bool is_finite_sample(const Sample& sample) {
  const Vec3f sum = sample.radiance + sample.albedo + sample.normal;
  return std::isfinite(sum.x + sum.y + sum.z + sample.alpha + sample.depth);
}

// Stored in the red channel to mark a pixel whose samples were all dropped. No real mean is minus zero.
constexpr float kNoSampleKept = -0.0f;

bool has_kept_none(const float* pixel) { return pixel[0] == 0 && std::signbit(pixel[0]); }

}  // namespace

Film::Film(const FilmLayout& layout)
    : layout_(layout),
      columns_(tile_columns(layout)),
      channels_(channel_names(layout).size()),
      stride_(stride_of(layout)),
      tiles_(static_cast<size_t>(tile_count(layout))),
      dropped_(tiles_.size()) {}

Film::Address Film::address(int x, int y) const {
  x -= layout_.window.x;
  y -= layout_.window.y;
  const int tile_width = std::min(kTileSize, layout_.window.width - x / kTileSize * kTileSize);
  return {y / kTileSize * columns_ + x / kTileSize,
          static_cast<size_t>(y % kTileSize * tile_width + x % kTileSize) * stride_};
}

const float* Film::find(int x, int y) const {
  const auto [tile, offset] = address(x, y);
  const std::span<const float> state = tile_state(tile);
  return state.empty() ? nullptr : &state[offset];
}

float* Film::touch(int x, int y) {
  const auto [tile, offset] = address(x, y);
  return &writable_tile_state(tile)[offset];
}

std::span<float> Film::writable_tile_state(int tile) {
  std::vector<float>& state = tiles_[static_cast<size_t>(tile)];
  if (state.empty()) state.resize(tile_state_size(tile));
  return state;
}

void Film::average(float* pixel, float count, std::span<const Sample> samples) const {
  if (layout_.variance) add_deviations(pixel[stride_ - 1], color_at(pixel), count, samples);
  float* next = average_in(pixel, count, samples, &Sample::radiance);
  if (layout_.alpha) next = average_alpha(next, count, samples);
  if (layout_.aovs.albedo) next = average_in(next, count, samples, &Sample::albedo);
  if (layout_.aovs.normal) next = average_in(next, count, samples, &Sample::normal);
  if (layout_.aovs.depth) average_depth(*next, pixel[channels_ + 1], samples);
}

void Film::add(int x, int y, std::span<const Sample> samples) {
  float* const pixel = touch(x, y);
  float& count = pixel[channels_];
  if (!has_kept_none(pixel) && std::ranges::all_of(samples, is_finite_sample)) {
    average(pixel, count, samples);
    count += static_cast<float>(samples.size());
    return;
  }
  for (const Sample& sample : samples) {
    if (is_finite_sample(sample)) {
      // The first finite sample replaces the mean, so that those dropped before it do not count as black.
      average(pixel, has_kept_none(pixel) ? 0 : count, {&sample, 1});
    } else {
      if (count == 0) pixel[0] = kNoSampleKept;
      ++dropped_[static_cast<size_t>(address(x, y).tile)];
    }
    ++count;
  }
}

std::int64_t Film::dropped_samples() const {
  return std::accumulate(dropped_.begin(), dropped_.end(), std::int64_t{0});
}

int Film::count(int x, int y) const {
  const float* pixel = find(x, y);
  return pixel ? static_cast<int>(pixel[channels_]) : 0;
}

Color Film::color(int x, int y) const {
  const float* pixel = find(x, y);
  return pixel ? color_at(pixel) : Color(0);
}

void Film::read_row(int y, std::span<float> row) const {
  const Rect& window = layout_.window;
  float* out = row.data();
  for (int x = window.x; x < window.right(); x += kTileSize) {
    const auto run = static_cast<size_t>(std::min(kTileSize, window.right() - x));
    if (const float* pixel = find(x, y)) {
      for (size_t i = 0; i < run; ++i) out = std::copy_n(pixel + i * stride_, channels_, out);
    } else {
      out = std::fill_n(out, run * channels_, 0.0f);
    }
  }
}

void Film::set_channels(int x, int y, std::span<const float> values) {
  std::copy_n(values.data(), channels_, touch(x, y));
}

std::span<const float> Film::channels_at(int x, int y) const { return {find(x, y), channels_}; }

std::span<const Color> Film::denoised_row(int y) const {
  const auto width = static_cast<size_t>(layout_.window.width);
  return std::span(denoised_).subspan(static_cast<size_t>(y - layout_.window.y) * width, width);
}

bool Film::has_valid_counts(int tile) const {
  const std::span<const float> state = tile_state(tile);
  for (size_t i = channels_; i < state.size(); i += stride_) {
    if (!(state[i] >= 0 && state[i] <= limits::kSamples.most)) return false;
  }
  return true;
}

std::string dropped_samples_note(const Film& film) {
  const std::int64_t dropped = film.dropped_samples();
  if (dropped == 0) return {};
  return std::to_string(dropped) + (dropped == 1 ? " sample was" : " samples were") +
         " infinite or not a number, and left out of the image";
}

double film_bytes(const FilmLayout& layout) {
  constexpr double kAllocationOverhead = 16;
  const double tiles = tile_count(layout);
  const auto pixels = static_cast<double>(layout.window.area() * stride_of(layout) * sizeof(float));
  return tiles * sizeof(std::vector<float>) + (pixels + tiles * kAllocationOverhead) / layout.shard.count;
}

SampleCounts sample_counts(const Film& film) {
  SampleCounts counts{.least = std::numeric_limits<int>::max()};
  for (const int tile : own_tiles(film.layout())) {
    for_each_pixel(tile_rect(film.layout(), tile), [&](int x, int y) {
      const int count = film.count(x, y);
      counts.least = std::min(counts.least, count);
      counts.most = std::max(counts.most, count);
      counts.total += count;
    });
  }
  counts.least = std::min(counts.least, counts.most);  // a shard can have no tile
  return counts;
}

}  // namespace frond
