#include "scene/fractal/affine/cover.h"

#include <tbb/parallel_for.h>

#include <span>

#include "scene/fractal/ifs/cell_set.h"
#include "scene/fractal/ifs/words.h"

namespace frond {
namespace {

std::vector<Point> images_outside(const CellSet& cells, const Move& move, std::span<const Point> points,
                                  std::uint32_t addresses) {
  const Address& outer = move.word.address;
  std::vector<Point> images;
  for (const Point& point : points) {
    const Vec3 image = move.word.map(point.position);
    if (!cells.contains(image))
      images.push_back({image, outer.value + point.address / (addresses / outer.open)});
  }
  return images;
}

}  // namespace

std::vector<std::vector<Move>> moves_by_inner_state(const System& system, size_t budget,
                                                    std::uint32_t addresses) {
  std::vector<std::vector<Move>> moves(system.states.size());
  for (size_t outer = 0; outer < moves.size(); ++outer) {
    const Word start{.state = outer, .address = {0, addresses}};
    for (const Word& word : shrinking_words(system, start, budget))
      moves[word.state].push_back({word, outer});
  }
  return moves;
}

Cover affine_cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses) {
  constexpr double kWork = 6e7;    // applications of a word
  constexpr size_t kBatch = 2048;  // points under one word at a time, since its images fall in few bricks
  const System& system = attractor.system;
  const auto moves =
      moves_by_inner_state(system, static_cast<size_t>(std::clamp(kWork / expected, 8.0, 1000.0)), addresses);
  Cover result{.points = std::vector<std::vector<Point>>(moves.size())};
  std::vector<CellSet> cells(moves.size(), CellSet(cell, attractor.ball.center));
  const auto add = [&](size_t state, const Point& point) {
    if (cells[state].insert(point.position)) result.points[state].push_back(point);
  };
  for (size_t state = 0; state < moves.size(); ++state) add(state, point_of(system, state, addresses));

  std::vector<size_t> done(moves.size(), 0);
  for (bool busy = true; busy;) {
    busy = false;
    for (size_t state = 0; state < moves.size(); ++state) {
      const std::vector<Move>& own = moves[state];
      const size_t count = std::min(result.points[state].size() - done[state], kBatch);
      const auto batch = std::span(result.points[state]).subspan(done[state], count);
      // Threads only look, and the finds are added in order, so the cover does not depend on the threads.
      std::vector<std::vector<Point>> finds(own.size());
      tbb::parallel_for(size_t{0}, own.size(), [&](size_t i) {
        finds[i] = images_outside(cells[own[i].outer], own[i], batch, addresses);
      });
      for (size_t i = 0; i < own.size(); ++i) {
        for (const Point& point : finds[i]) add(own[i].outer, point);
      }
      busy = busy || count != 0;
      done[state] += count;
    }
  }

  double slowest = 0;
  for (const std::vector<Move>& own : moves) {
    for (const Move& move : own) slowest = std::max(slowest, move.word.ratio);
  }
  result.gap = slowest < 1 ? cell * std::sqrt(attractor.rank) / (1 - slowest) : kInfinity;
  return result;
}

}  // namespace frond
