// The fixed-point method for nonlinear maps: applies them to points until no new cell is reached.
#include <fmt/core.h>

#include "scene/base/error.h"
#include "scene/fractal/ifs/cell_set.h"
#include "scene/fractal/nonlinear/nonlinear.h"
#include "scene/fractal/nonlinear/source_filter.h"

namespace frond {

namespace {

constexpr size_t kSurveyedPoints = 40'000;

// The Lyapunov exponent: the mean logarithm of one step's stretch, measured with a twin point close to the
// orbit.
double sampled_lyapunov(const System& system, std::span<const Point> orbit) {
  constexpr size_t kWords = 100, kLength = 60;
  const MapPicker pick(system.code);
  Random random(1);
  double sum = 0, steps = 0;
  for (size_t word = 0; word < kWords; ++word) {
    Vec3 point = orbit[word * orbit.size() / kWords].position;
    Vec3 apart(0.6, 0.64, 0.48);
    size_t state = 0;
    for (size_t tries = 0; tries < kLength * system.states.size(); ++tries) {
      const size_t letter = pick(random);
      const auto leads_out = [&](const std::vector<Step>& own) {
        return std::ranges::any_of(
            own, [&](const Step& step) { return step.letter == letter && step.state == state; });
      };
      const auto outer = std::ranges::find_if(system.states, leads_out);
      if (outer == system.states.end()) continue;
      state = static_cast<size_t>(outer - system.states.begin());
      const double small = 1e-8 * (1 + point.length());
      Random same = random;
      const Vec3 twin = system.code.maps[letter](point + apart * small, same);
      point = system.code.maps[letter](point, random);
      const double stretch = (twin - point).length() / small;
      if (!(stretch < 1e30)) break;
      if (stretch > 0) apart = (twin - point).normalized();
      if (3 * tries < kLength * system.states.size())
        continue;  // the twin must first align with the direction that shrinks least
      sum += std::log(std::max(stretch, 1e-6));
      ++steps;
    }
  }
  return steps > 0 ? sum / steps : -kInfinity;
}

// Follows the first steps of an orbit, to tell how it is lost.
std::string cause_of_blowing_up(const Code& code) {
  const MapPicker pick(code);
  Random random(0);
  Vec3 point = starting_point(NonlinearMap());
  for (int step = 0; step < 100'000; ++step) {
    const size_t letter = pick(random);
    const Vec3 next = code.maps[letter](point, random);
    if (is_lost(next)) {
      return fmt::format("the code blows up: map {} takes [{:.4g}, {:.4g}, {:.4g}] {}", letter + 1, point.x,
                         point.y, point.z, std::isnan(next.length2()) ? "to no number" : "out of all bounds");
    }
    point = next;
  }
  return "the code blows up: its points leave all bounds";
}

bool drifts(std::span<const Point> orbit) {
  const auto reach = [&](std::span<const Point> part) {
    double most = 0;
    for (const Point& point : part) most = std::max(most, (point.position - orbit[0].position).length());
    return most;
  };
  return reach(orbit) > 2 * reach(orbit.first(orbit.size() / 16));
}

class Closure {
 public:
  Closure(const System& system, const Ball& bounds, double cell, std::uint32_t addresses)
      : system_(system),
        bounds_(bounds),
        cell_(cell),
        addresses_(addresses),
        cells_(system.states.size(), CellSet(cell, bounds.center)),
        ways_out_(cells_.size()) {
    cover = {std::vector<std::vector<Point>>(cells_.size()), kInfinity};
    for (size_t outer = 0; outer < cells_.size(); ++outer) {
      for (const Step& step : system.states[outer]) ways_out_[step.state].push_back({step.letter, outer});
    }
  }

  // Switches on SourceFilter. That is several times as fast, and leaves some cells to their neighbours'
  // beads.
  void skip_close_images() {
    while (filters_.size() < cells_.size())
      filters_.emplace_back(system_.code.maps, system_.code.planar ? 2 : 3, bounds_.center, cell_);
  }

  // Goes on until no new cell is reached, or there are `most`.
  void run(size_t orbit_points, size_t most) {
    iterate_states(system_, orbit_points, addresses_,
                   [&](size_t state, const Point& point) { add(state, point); });
    std::vector<size_t> done(cells_.size(), 0);
    for (size_t before = 0; before != count_;) {
      before = count_;
      for (size_t state = 0; state < done.size(); ++state) {
        for (; done[state] < cover.points[state].size() && count_ < most; ++done[state])
          spread(state, Point(cover.points[state][done[state]]));
      }
    }
  }

  Cover cover;
  bool escaped = false;  // some point left the bounds

 private:
  bool add(size_t state, const Point& point) {
    if (!((point.position - bounds_.center).length2() <= bounds_.radius * bounds_.radius)) {
      escaped = escaped || !std::isnan(point.position.length2());
      return false;
    }
    if (!cells_[state].insert(point.position)) return false;
    cover.points[state].push_back(point);
    ++count_;
    return true;
  }

  void spread(size_t state, const Point& point) {
    constexpr int kMostCreeping = 10'000;
    if (!filters_.empty()) filters_[state].advance_to(point.position);
    for (const auto& [letter, outer] : ways_out_[state]) {
      if (!filters_.empty() && !filters_[state].needs(letter)) continue;
      for (int again = is_stochastic(system_.code.maps[letter]) ? 4 : 1; again > 0; --again) {
        Point image = apply_map(system_.code, letter, point, addresses_, random_);
        bool is_new = add(outer, image);
        // Near its fixed point a slow map takes many steps to leave a cell.
        for (int step = 0; !is_new && outer == state && step < kMostCreeping &&
                           (image.position - point.position).length2() < 3 * cell_ * cell_;
             ++step) {
          const Vec3 from = image.position;
          image = apply_map(system_.code, letter, image, addresses_, random_);
          is_new = add(outer, image) || (image.position - from).length2() < 1e-10 * cell_ * cell_;
        }
        // Only one point of a cell goes on, so the others get a last step of their own.
        if (is_new || ways_out_[outer].empty()) continue;
        const Step& next = ways_out_[outer][random_.bits() % ways_out_[outer].size()];
        add(next.state, apply_map(system_.code, next.letter, image, addresses_, random_));
      }
    }
  }

  const System& system_;
  Ball bounds_;
  double cell_;
  std::uint32_t addresses_;
  std::vector<CellSet> cells_;
  std::vector<std::vector<Step>> ways_out_;  // from each state, to those whose sets hold its images
  std::vector<SourceFilter> filters_;
  size_t count_ = 0;
  Random random_{0};
};

}  // namespace

// No theorem says where the attractor of nonlinear maps lies, so it is found by iterating. Throws InputError,
// with no place, for a code that blows up or drifts away.
Attractor analyse(const NonlinearIfs& ifs) {
  Attractor attractor{.system = compile(ifs.code)};
  const System& system = attractor.system;
  std::vector<Point> orbit;
  std::vector<Vec3> all;
  const size_t lost = iterate_states(system, kSurveyedPoints, 1, [&](size_t state, const Point& point) {
    if (state == 0) orbit.push_back(point);
    all.push_back(point.position);
  });
  if (orbit.size() < kSurveyedPoints / 2) throw InputError(cause_of_blowing_up(system.code));
  if (lost > 0)
    attractor.notes.emplace_back("a map gives no finite number at some points, which are left out");
  attractor.rank = std::ranges::all_of(all, [](const Vec3& point) { return point.z == 0; }) ? 2 : 3;

  const bool contracts = sampled_lyapunov(system, orbit) < -1e-3;
  if (!contracts && drifts(orbit))
    throw InputError("the code does not settle: its points drift away without end");
  Ball bulk = ball_around(hull_of_bulk(all));
  bulk.radius = std::max(bulk.radius, 1e-9 * (1 + bulk.center.length()));
  Closure closure(system, {bulk.center, 4 * bulk.radius}, bulk.radius / 24, 1);
  if (contracts) closure.run(1000, 200'000);
  const Cover& cover = closure.cover;
  if (!contracts || closure.escaped) {
    attractor.convergence = {
        Contracts::kOnAverage, 0,
        contracts ? "the code throws some points far out" : "the code does not contract, even on average"};
    attractor.hulls.assign(system.states.size(), hull_of_bulk(positions_of(orbit)));
    return attractor;
  }
  for (size_t state = 0; state < cover.points.size(); ++state) {
    std::vector<Vec3> points = positions_of(cover.points[state]);
    if (state == 0 || points.empty()) append_mapped({}, positions_of(orbit), points);
    attractor.hulls.push_back(hull_of(points));
  }
  return attractor;
}

Cover nonlinear_cover(const Attractor& attractor, double cell, double expected, std::uint32_t addresses) {
  const double reach = attractor.convergence.contracts == Contracts::kOnAverage ? 1 : 2;
  Closure closure(attractor.system, {attractor.ball.center, reach * attractor.ball.radius}, cell, addresses);
  if (expected * static_cast<double>(attractor.system.code.maps.size()) > 1e7) closure.skip_close_images();
  closure.run(static_cast<size_t>(std::min(2 * expected + 1000, 4e6)),
              static_cast<size_t>(2 * expected + 1e6));
  return std::move(closure.cover);
}

}  // namespace frond
