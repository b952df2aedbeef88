// The running means of an image's samples.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "renderer/film/layout.h"
#include "scene/base/sample.h"

namespace frond {

// Pixels are addressed from the top left of the whole image. A tile takes memory once it is written to.
// Threads may work on different tiles at once.
class Film {
 public:
  explicit Film(const FilmLayout& layout);

  const FilmLayout& layout() const { return layout_; }
  size_t channels() const { return channels_; }  // as in channel_names

  // The result depends on the order of a pixel's samples, but not on how they are split between calls.
  // A sample that is not finite leaves the means alone. It is still counted, since the count is the next
  // sample's index.
  void add(int x, int y, std::span<const Sample> samples);

  // The samples that were not finite, since this film was made or read.
  std::int64_t dropped_samples() const;

  int count(int x, int y) const;
  Color color(int x, int y) const;

  // The sum of the squared deviations of the luminance from its mean. Needs layout().variance and a sample.
  float squared_deviations(int x, int y) const { return find(x, y)[stride_ - 1]; }

  // One row of the window, `channels()` numbers a pixel; zeros where there are no samples.
  void read_row(int y, std::span<float> row) const;

  // One pixel's channels, for copying finished images. channels_at needs a tile that was written to.
  std::span<const float> channels_at(int x, int y) const;
  void set_channels(int x, int y, std::span<const float> values);

  // The colours to show in place of the means: the window's, row by row. Later samples do not change them.
  void set_denoised(std::vector<Color> colors) { denoised_ = std::move(colors); }
  bool is_denoised() const { return !denoised_.empty(); }
  std::span<const Color> denoised_row(int y) const;

  // All the state of a tile, for checkpoints. tile_state is empty for a tile never written to.
  std::span<const float> tile_state(int tile) const { return tiles_[static_cast<size_t>(tile)]; }
  std::span<float> writable_tile_state(int tile);
  size_t tile_state_size(int tile) const { return tile_rect(layout_, tile).area() * stride_; }
  bool has_valid_counts(int tile) const;

 private:
  struct Address {
    int tile;
    size_t offset;
  };
  Address address(int x, int y) const;
  const float* find(int x, int y) const;
  float* touch(int x, int y);
  void average(float* pixel, float count, std::span<const Sample> samples) const;

  FilmLayout layout_;
  int columns_;
  size_t channels_;
  size_t stride_;  // the channels, the count, then the hits and the squared deviations if they are needed
  std::vector<std::vector<float>> tiles_;
  std::vector<int> dropped_;  // in each tile
  std::vector<Color> denoised_;
};

// Empty if no sample was dropped.
std::string dropped_samples_note(const Film& film);

// The memory that a film takes once it is full.
double film_bytes(const FilmLayout& layout);

// Over the pixels of the film's own tiles.
struct SampleCounts {
  int least = 0;
  int most = 0;
  double total = 0;
};

SampleCounts sample_counts(const Film& film);

}  // namespace frond
