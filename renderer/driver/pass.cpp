#include "renderer/driver/pass.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cmath>

namespace frond {
namespace {

constexpr int kMostSamplesPerCall = 64;
static_assert(kConvergenceStep % kSampleGroup == 0 && kMostSamplesPerCall % kConvergenceStep == 0);

// Brings each pixel to `target` samples, or with `noise` until it has converged.
void render_tile(Film& film, const PixelSampler& sampler, int tile, int target, std::optional<double> noise,
                 const NoiseMap* map) {
  const int step = noise ? kConvergenceStep : kMostSamplesPerCall;
  const Rect pixels = tile_rect(film.layout(), tile);
  std::vector<Sample> buffer(pixels.area() * static_cast<size_t>(std::min(step, target)));
  std::vector<PixelRun> runs;
  do {
    runs.clear();
    Sample* free = buffer.data();
    for_each_pixel(pixels, [&](int x, int y) {
      const int count = film.count(x, y);
      if (count >= target || (noise && has_converged(film, x, y, map ? map->near(x, y) : 0, *noise))) return;
      const int more = std::min(target, (count / step + 1) * step) - count;
      runs.push_back({x, y, count, {free, static_cast<size_t>(more)}});
      free += more;
    });
    if (!runs.empty()) sampler(runs);
    for (const PixelRun& run : runs) film.add(run.x, run.y, run.samples);
  } while (!runs.empty());
}

// Does `work` for each item, reporting progress from `from` to `to`. Returns whether all were done.
bool work_through(const std::vector<int>& items, const Pass& pass, double from, double to,
                  const std::function<void(int)>& work) {
  std::atomic<size_t> taken = 0;
  std::atomic<size_t> done = 0;
  std::atomic<bool> stop = false;
  // Items differ greatly in cost, so each thread takes one at a time.
  tbb::parallel_for(0, tbb::this_task_arena::max_concurrency(), [&](int) {
    while (!stop && !tbb::is_current_task_group_canceling()) {
      const size_t next = taken++;
      if (next >= items.size()) return;
      work(items[next]);
      const double share = static_cast<double>(++done) / static_cast<double>(items.size());
      if (pass.keep_going && !pass.keep_going(std::lerp(from, to, share))) stop = true;
    }
  });
  return done == items.size();
}

// The tiles, with their rows interlaced, so that the time left is estimated from all over the image.
std::vector<int> working_order(const FilmLayout& layout) {
  constexpr int kFields = 8;
  const int columns = tile_columns(layout);
  std::vector<int> tiles = own_tiles(layout);
  std::ranges::stable_sort(tiles, {}, [&](int tile) { return tile / columns % kFields; });
  return tiles;
}

}  // namespace

PixelSampler sampler_for(std::shared_ptr<const World> world) {
  return [world = std::move(world)](std::span<const PixelRun> runs) { sample_pixels(*world, runs); };
}

bool render_pass(Film& film, const PixelSampler& sampler, const Pass& pass) {
  const std::vector<int> tiles = working_order(film.layout());
  // Takes the items from `first` samples to `last`, a step at a time.
  const auto in_steps = [&](const std::vector<int>& items, int first, int last, double from, double to,
                            const auto& work) {
    const auto done_at = [&](int samples) {
      return std::lerp(from, to, last > first ? 1.0 * (samples - first) / (last - first) : 1);
    };
    for (int reached = first;;) {
      const int target = pass.step > 0 ? std::min((reached / pass.step + 1) * pass.step, last) : last;
      if (!work_through(items, pass, last > first ? done_at(reached) : from, done_at(target),
                        [&](int item) { work(item, target); }))
        return false;
      if (target == last) return true;
      reached = target;
    }
  };
  std::optional<NoiseMap> own_map;
  NoiseMap* map = nullptr;
  double surveyed = 0;  // the share of the pass that goes to the map
  if (pass.noise && pass.samples > kScoutSamples && !film.layout().ignores_neighbors) {
    map = pass.noise_map ? pass.noise_map : &own_map.emplace(film.layout());
    if (const std::vector<int> cells = map->missing_cells(); !cells.empty()) {
      surveyed = 1.0 * kScoutSamples / pass.samples;
      const double scouted = 0.9 * surveyed;
      const auto scout = [&](int tile, int target) { render_tile(film, sampler, tile, target, {}, nullptr); };
      const auto survey = [&](int cell, int target) { map->survey(cell, film, sampler, target); };
      if (!in_steps(tiles, 0, kScoutSamples, 0, scouted, scout) ||
          !in_steps(cells, 0, kScoutSamples, scouted, surveyed, survey))
        return false;
    }
  }
  return in_steps(tiles, std::min(pass.first, pass.samples), pass.samples, surveyed, 1,
                  [&](int tile, int target) { render_tile(film, sampler, tile, target, pass.noise, map); });
}

}  // namespace frond
