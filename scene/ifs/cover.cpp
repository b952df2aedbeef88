#include "scene/ifs/cover.h"

#include <tbb/parallel_for.h>

#include <span>

#include "scene/ifs/cell_set.h"
#include "scene/ifs/julia.h"
#include "scene/ifs/words.h"

namespace frond {
namespace {

// A word, with the state that it leads out to.
struct Move {
  Word word;
  size_t outer = 0;
  size_t letter = 0;  // where the maps are not affine, a word has only one
};

// The moves that apply to the points of each state. Only one point of a cell goes on, so a word of ratio r
// can leave gaps of 1 / (1 - r) cells: hence words that shrink well, in place of single maps.
std::vector<std::vector<Move>> moves_by_inner_state(const System& system, size_t budget,
                                                    std::uint32_t addresses) {
  std::vector<std::vector<Move>> moves(system.states.size());
  for (size_t outer = 0; outer < moves.size(); ++outer) {
    const Word start{.state = outer, .address = {0, addresses}};
    if (!is_affine(system.code)) {
      for (const Step& step : system.states[outer]) {
        moves[step.state].push_back({extended(system, start, step), outer, step.letter});
      }
    } else {
      for (const Word& word : shrinking_words(system, start, budget))
        moves[word.state].push_back({word, outer});
    }
  }
  return moves;
}

Point seed_of(const System& system, size_t state, std::uint32_t addresses) {
  if (is_affine(system.code)) return point_of(system, state, addresses);
  std::vector<size_t> letters;
  for (Random random(0); letters.size() < 1000;) {
    const Step& step = system.states[state][random.bits() % system.states[state].size()];
    letters.push_back(step.letter);
    state = step.state;
  }
  Point point{Vec3(1, 1, 0)};
  for (; !letters.empty(); letters.pop_back())
    point = apply_map(system.code, letters.back(), point, addresses);
  return point;
}

std::vector<Point> images_outside(const CellSet& cells, const Code& code, const Move& move,
                                  std::span<const Point> points, std::uint32_t addresses) {
  const Address& outer = move.word.address;
  const bool affine = is_affine(code);
  std::vector<Point> images;
  for (const Point& point : points) {
    const Vec3 image = affine ? move.word.map(point.position) : code.maps[move.letter](point.position);
    if (!cells.contains(image))
      images.push_back({image, outer.value + point.address / (addresses / outer.open)});
  }
  return images;
}

size_t total_points(const Cover& cover) {
  size_t total = 0;
  for (const std::vector<Point>& points : cover.points) total += points.size();
  return total;
}

}  // namespace

CellCount count_cells(const Attractor& attractor) {
  const double cell = attractor.ball.radius / (attractor.rank == 2 ? 48 : 24);
  const auto count = [&](double size) {
    return static_cast<double>(total_points(cover(attractor, size, 1e6, 1)));
  };
  const double fine = count(cell);
  return {cell, fine, std::clamp(std::log2(fine / count(2 * cell)), 0.0, 1.0 * attractor.rank)};
}

Cover cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses) {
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
  for (size_t state = 0; state < moves.size(); ++state) add(state, seed_of(system, state, addresses));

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
        finds[i] = images_outside(cells[own[i].outer], system.code, own[i], batch, addresses);
      });
      for (size_t i = 0; i < own.size(); ++i) {
        for (const Point& point : finds[i]) add(own[i].outer, point);
      }
      busy = busy || count != 0;
      done[state] += count;
    }
  }

  if (is_julia(system.code) && system.code.rules.empty())
    fill_julia_gaps(system.code, cell, addresses, result.points[0]);

  double slowest = is_affine(system.code) ? 0 : 1;
  for (const std::vector<Move>& own : moves) {
    for (const Move& move : own) slowest = std::max(slowest, move.word.ratio);
  }
  result.gap = slowest < 1 ? cell * std::sqrt(attractor.rank) / (1 - slowest) : kInfinity;
  return result;
}

}  // namespace frond
