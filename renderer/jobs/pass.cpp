#include "renderer/jobs/pass.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <atomic>

namespace frond {
namespace {

constexpr int kMostSamplesPerCall = 64;
constexpr int kSamplesPerVerdict = 16;  // adaptive sampling looks at a pixel at each multiple of this
static_assert(kSamplesPerVerdict % kSampleGroup == 0 && kMostSamplesPerCall % kSamplesPerVerdict == 0);

// Depends on the pixel's own samples alone, so it is the same in every pass, shard and resumed run.
bool has_settled(const Film& film, int x, int y, int count, double noise) {
  constexpr float kDark = 0.02f;
  constexpr float kBlack = 0.002f;  // a few levels of an 8-bit image: no error below it can be seen
  constexpr int kLeastIfDark = 64;  // the light may be there, and only have been missed so far
  if (count == 0 || count % kSamplesPerVerdict != 0) return false;
  const float mean = luminance(film.color(x, y));
  if (mean < kDark && count < kLeastIfDark) return false;
  return film.standard_error(x, y) <= noise * std::max(mean, kBlack);
}

void render_tile(Film& film, const PixelSampler& sampler, const Pass& pass, int tile) {
  std::array<Sample, kMostSamplesPerCall> buffer;
  const int step = pass.noise ? kSamplesPerVerdict : kMostSamplesPerCall;
  for_each_pixel(tile_rect(film.layout(), tile), [&](int x, int y) {
    int count = film.count(x, y);
    while (count < pass.samples && !(pass.noise && has_settled(film, x, y, count, *pass.noise))) {
      const int end = std::min(pass.samples, (count / step + 1) * step);
      const std::span samples(buffer.data(), static_cast<size_t>(end - count));
      sampler(x, y, count, samples);
      film.add(x, y, samples);
      count = end;
    }
  });
}

// Interlaced by rows of tiles: neighbours still share the cache, and the time left is not judged by the sky.
std::vector<int> working_order(const FilmLayout& layout) {
  constexpr int kFields = 8;
  const int columns = tile_columns(layout);
  std::vector<int> tiles = own_tiles(layout);
  std::stable_sort(tiles.begin(), tiles.end(),
                   [&](int a, int b) { return a / columns % kFields < b / columns % kFields; });
  return tiles;
}

}  // namespace

PixelSampler sampler_for(std::shared_ptr<const World> world) {
  return [world = std::move(world)](int x, int y, int first, std::span<Sample> samples) {
    sample_pixel(*world, x, y, first, samples);
  };
}

bool render_pass(Film& film, const PixelSampler& sampler, const Pass& pass) {
  const std::vector<int> tiles = working_order(film.layout());
  std::atomic<size_t> taken = 0;
  std::atomic<size_t> done = 0;
  std::atomic<bool> stop = false;
  // Tiles differ greatly in cost, so each thread takes one at a time.
  tbb::parallel_for(0, tbb::this_task_arena::max_concurrency(), [&](int) {
    while (!stop && !tbb::is_current_task_group_canceling()) {
      const size_t next = taken++;
      if (next >= tiles.size()) return;
      render_tile(film, sampler, pass, tiles[next]);
      const double share = static_cast<double>(++done) / static_cast<double>(tiles.size());
      if (pass.keep_going && !pass.keep_going(share)) stop = true;
    }
  });
  return done == tiles.size();
}

}  // namespace frond
