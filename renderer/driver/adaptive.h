// When a pixel has samples enough. Its own cannot tell: they may all have missed a thin, bright feature. So
// it also answers for the noise that the first samples of its neighbours show. Those are a function of the
// world alone, and so the verdict is the same in every pass, shard, crop and resumed run.
#pragma once

#include <vector>

#include "renderer/driver/pixel_sampler.h"
#include "renderer/film/film.h"

namespace frond {

inline constexpr int kScoutSamples = 32;       // the first of a pixel, which its neighbours see
inline constexpr int kSamplesPerVerdict = 16;  // after those, a pixel is judged at each multiple of this

// For square cells of the image, the largest sum of squared deviations among any pixel's scout samples.
class NoiseMap {
 public:
  explicit NoiseMap(const FilmLayout& layout);

  // Those that the film's own pixels need, and that are not yet surveyed.
  std::vector<int> missing_cells() const;

  // Takes what it can from pixels that hold just their scout samples, and traces the rest. Threads may survey
  // different cells at once while the film is at rest.
  void survey(int cell, const Film& film, const PixelSampler& sampler);

  // The most in the pixel's cell and the eight about it.
  float near(int x, int y) const;

 private:
  Rect cells_near(const Rect& pixels) const;
  size_t index(int column, int row) const;

  FilmLayout layout_;
  Rect cells_;
  std::vector<float> deviations_;  // negative until surveyed
};

// `nearby` is NoiseMap::near, and `noise` is image.noise.
bool has_settled(const Film& film, int x, int y, float nearby, double noise);

}  // namespace frond
