// Adaptive sampling. A pixel's own variance is not enough to stop on, since its samples may all have missed a
// thin, bright feature. So the variance of its neighbours' first samples is added. Those depend on the world
// alone, so a pixel stops at the same count in every pass, shard, crop and resumed run.
#pragma once

#include <functional>
#include <vector>

#include "renderer/film/film.h"

namespace frond {

// Where a film's samples come from: sample_pixels, or a test's stand-in.
using PixelSampler = std::function<void(std::span<const PixelRun> runs)>;

inline constexpr int kScoutSamples = 32;     // a pixel's first samples, whose variance its neighbours use
inline constexpr int kConvergenceStep = 16;  // after those, convergence is tested at each multiple of this

// For square cells of the image, the largest sum of squared deviations among any pixel's scout samples.
class NoiseMap {
 public:
  explicit NoiseMap(const FilmLayout& layout);

  // The cells that the film's pixels need, and that are not yet surveyed.
  std::vector<int> missing_cells() const;

  // Takes what it can from pixels that hold just their scout samples, and traces the rest up to that many.
  // The cell is surveyed once those are kScoutSamples. Threads may survey different cells at once while no
  // thread writes to the film.
  void survey(int cell, const Film& film, const PixelSampler& sampler, int samples);

  // The largest value in the pixel's cell and the eight around it.
  float near(int x, int y) const;

 private:
  Rect cells_near(const Rect& pixels) const;
  size_t index(int column, int row) const;

  FilmLayout layout_;
  Rect cells_;
  std::vector<std::unique_ptr<Film>> scratch_;  // of the cells that are partly surveyed
  std::vector<float> deviations_;               // negative until surveyed
};

// `nearby` is NoiseMap::near, and `noise` is image.noise.
bool has_converged(const Film& film, int x, int y, float nearby, double noise);

}  // namespace frond
