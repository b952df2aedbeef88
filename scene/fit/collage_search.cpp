#include "scene/fit/collage_search.h"

#include <numeric>

namespace frond::fit {

namespace {

constexpr size_t kLargestPool = 250;

// The root mean square of how far apart the two put the shape's points.
float apart(const Target& target, const Map2& p, const Map2& q) {
  const Map2 m = Map2{p.a - q.a, p.b - q.b, p.c - q.c, p.d - q.d} * target.spread;
  return std::sqrt(m.a * m.a + m.b * m.b + m.c * m.c + m.d * m.d + (p.offset - q.offset).length2());
}

// A map that hardly moves anything covers any shape, and says nothing of it.
bool is_idle(const Target& target, const Map2& map) {
  return !(apart(target, map, {}) > 0.2f * apart(target, stretch(0, 0), {}));
}

// One of the two maps that, applied twice, do the same.
std::optional<Map2> square_root(const Map2& m, float sign) {
  const float size = std::sqrt(std::max(m.determinant(), 0.0f)), square = m.a + m.d + 2 * size;
  if (size < 0.1f || square < 0.01f) return std::nullopt;
  const float by = sign / std::sqrt(square);
  Map2 root{(m.a + size) * by, m.b * by, m.c * by, (m.d + size) * by};
  root.offset = fixed_point_of(m) - root.turned(fixed_point_of(m));
  return root;
}

// A trial on the first `count` uncovered probes that lie near the copy. `near` is their storage.
CopyTrial trial_near(const Pattern& pattern, const Map2& map, std::span<const Uncovered> uncovered,
                     size_t count, std::vector<Uncovered>& near) {
  const float reach = pattern.target.radius * (0.06f + 1.1f * ratio_of(map));
  near.clear();
  size_t seen = 0;
  for (; seen < uncovered.size() && near.size() < count; ++seen) {
    if ((uncovered[seen].point - map.offset).length2() < reach * reach) near.push_back(uncovered[seen]);
  }
  return {near, static_cast<float>(uncovered.size()) / static_cast<float>(seen * pattern.probes.size()),
          count};
}

void lower(std::vector<float>& costs, const std::vector<float>& others) {
  std::ranges::transform(costs, others, costs.begin(), [](float a, float b) { return std::min(a, b); });
}

std::vector<Uncovered> uncovered_probes(const Pattern& pattern, const std::vector<float>& costs) {
  std::vector<Uncovered> uncovered;
  for (size_t i = 0; i < costs.size(); ++i) {
    if (costs[i] > 0.15f) uncovered.push_back({pattern.probes[i], costs[i]});
  }
  return uncovered;
}

}  // namespace

CollageSearch::CollageSearch(const Pattern& pattern, const Strictness& strictness, size_t most_maps,
                             float map_price, std::uint64_t seed)
    : pattern_(pattern),
      strictness_(strictness),
      most_maps_(most_maps),
      map_price_(map_price),
      random_(seed) {}

Maps CollageSearch::maps() const {
  Maps maps;
  for (const size_t i : chosen_) maps.push_back(pool_[i].map);
  return maps;
}

std::vector<float> CollageSearch::costs_left_by(const Choice& choice) const {
  std::vector<float> costs(pattern_.probes.size(), 1);
  for (const size_t i : choice) lower(costs, pool_[i].costs);
  return costs;
}

float CollageSearch::cost_of(const Choice& choice) const {
  const std::vector<float> costs = costs_left_by(choice);
  float sum = std::accumulate(costs.begin(), costs.end(), 0.0f) / static_cast<float>(costs.size());
  for (const size_t i : choice) sum += pool_[i].spill + map_price_;
  return sum;
}

float CollageSearch::gain_over(const std::vector<float>& costs, const Candidate& candidate) const {
  const float sum = std::transform_reduce(costs.begin(), costs.end(), candidate.costs.begin(), 0.0f,
                                          std::plus(), [](float a, float b) { return a - std::min(a, b); });
  return sum / static_cast<float>(costs.size()) - candidate.spill - map_price_;
}

std::vector<float> CollageSearch::costs_under(const Map2& map) const {
  const CopyFinder find(pattern_, map);
  std::vector<float> costs;
  costs.reserve(pattern_.probes.size());
  for (const Point2& probe : pattern_.probes)
    costs.push_back(miss_cost(find(probe).second, strictness_.blur));
  return costs;
}

std::optional<size_t> CollageSearch::add_to_pool(const Map2& map) {
  if (is_idle(pattern_.target, map) || std::abs(map.determinant()) > strictness_.most_area + 1e-3f)
    return std::nullopt;
  const auto same = std::ranges::find_if(
      pool_, [&](const Candidate& other) { return apart(pattern_.target, map, other.map) < 0.1f; });
  if (same != pool_.end()) return static_cast<size_t>(same - pool_.begin());
  pool_.push_back({map, spill_of(pattern_, map, pattern_.probes.size(), strictness_), costs_under(map)});
  return pool_.size() - 1;
}

Map2 CollageSearch::random_start(std::span<const Uncovered> uncovered) {
  const Target& target = pattern_.target;
  const float kind = uniform(random_, 0, 1);
  const Point2 place = any_in(random_, uncovered).point;

  // A copy of a copy is a copy too, so one that was found may be the way to another.
  if (kind < 0.08f && pool_.size() > 1 && !chosen_.empty()) {
    const Map2 &known = pool_[any_in(random_, chosen_)].map, &other = any_in(random_, pool_).map;
    if (std::abs(known.determinant()) > 0.02f)
      return kind < 0.05f ? other * inverse(known) : inverse(known) * other;
  }
  if (kind < 0.1f && !chosen_.empty()) {
    const Map2& known = pool_[any_in(random_, chosen_)].map;
    if (const auto root = square_root(known, random_.bits() % 3 == 0 ? -1 : 1); root && kind < 0.086f)
      return *root;
    return known * any_in(random_, pattern_.near_symmetries);
  }
  // An ellipse about what is uncovered nearby gives all but the turn.
  if (kind < 0.5f) {
    const float reach = target.radius * uniform(random_, 0.2, 1.3);
    std::vector<Point2> near;
    for (const Uncovered& probe : uncovered.first(std::min<size_t>(uncovered.size(), 200))) {
      if ((probe.point - place).length2() < reach * reach) near.push_back(probe.point);
    }
    if (near.size() > 3) return ellipse_of(near) * any_turn(random_) * inverse(target.spread);
  }
  const float size = uniform(random_, 0.2, 0.95);
  Map2 map = any_turn(random_);
  map = stretch(size, size * std::min(1.0f, uniform(random_, 0.2, 1.4))) * map;
  map = any_turn(random_) * map;
  map.offset =
      place - map.turned(any_in(random_, target.outline)) * (kind < 0.75f ? 1 : uniform(random_, 0, 1));
  return map;
}

// Many starts get a few steps on a few points, and the best of them more.
Maps CollageSearch::find_candidates(std::span<const Uncovered> uncovered) {
  struct Pass {
    size_t runners, points;
    float first_blur, last_blur;  // in shares of the shape's radius
    int steps;
  };
  constexpr std::array kPasses{Pass{600, 40, 0.1f, 0.04f, 5}, Pass{120, 100, 0.05f, 0.02f, 7},
                               Pass{20, 400, 0.025f, 0, 10}};
  constexpr size_t kKept = 5;
  const Target& target = pattern_.target;
  std::vector<std::pair<float, Map2>> runners(kPasses[0].runners);
  for (auto& runner : runners) runner.second = capped(random_start(uncovered), strictness_.most_area);
  const auto keep_best = [&](size_t count) {
    std::ranges::stable_sort(runners, std::greater(), [](const auto& runner) { return runner.first; });
    std::vector<std::pair<float, Map2>> kept;
    for (const auto& runner : runners) {
      const auto is_alike = [&](const auto& other) {
        return apart(target, runner.second, other.second) < 0.02f * target.radius;
      };
      if (kept.size() < count && !is_idle(target, runner.second) && std::ranges::none_of(kept, is_alike))
        kept.push_back(runner);
    }
    runners = std::move(kept);
  };
  std::vector<Uncovered> near;
  for (const Pass& pass : kPasses) {
    if (runners.size() > pass.runners) keep_best(pass.runners);
    for (auto& [gain, map] : runners) {
      CopyTrial trial = trial_near(pattern_, map, uncovered, pass.points, near);
      trial.strictness = strictness_;
      trial.strictness.blur = std::max(strictness_.blur, pass.last_blur * target.radius);
      map = settled(pattern_, map, trial, std::max(trial.strictness.blur, pass.first_blur * target.radius),
                    pass.steps);
      trial.strictness.blur = std::max(strictness_.blur, trial.strictness.blur / 2);
      gain = gain_of(pattern_, map, trial);
    }
  }
  keep_best(kKept);
  Maps found;
  for (const auto& runner : runners) found.push_back(runner.second);
  return found;
}

Maps CollageSearch::suggestions(const Maps& others) {
  std::vector<float> costs = costs_left_by({});
  for (const Map2& map : others) lower(costs, costs_under(map));
  const std::vector<Uncovered> uncovered = uncovered_probes(pattern_, costs);
  return uncovered.empty() ? Maps() : find_candidates(uncovered);
}

// Adds the best while any gains, and then swaps each for the best, until nothing changes.
CollageSearch::Choice CollageSearch::completed(Choice choice) const {
  const auto add_best = [&] {
    const std::vector<float> costs = costs_left_by(choice);
    std::pair<float, size_t> best(0, pool_.size());
    for (size_t i = 0; i < pool_.size(); ++i) best = std::max(best, {gain_over(costs, pool_[i]), i});
    if (best.second < pool_.size() && best.first > 0) choice.push_back(best.second);
    return best.first > 0;
  };
  for (int round = 0; round < 3; ++round) {
    const Choice before = choice;
    while (choice.size() < most_maps_ && add_best()) continue;
    for (size_t turns = choice.size(); turns > 0 && !choice.empty(); --turns) {
      choice.erase(choice.begin());
      add_best();
    }
    if (choice == before) break;
  }
  return choice;
}

void CollageSearch::polish(Choice& choice) {
  for (size_t i = 0; i < choice.size(); ++i) {
    Choice others = choice;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
    const std::vector<Uncovered> uncovered = uncovered_probes(pattern_, costs_left_by(others));
    const CopyTrial trial{uncovered, 1 / static_cast<float>(pattern_.probes.size()), 600, strictness_};
    const auto added = add_to_pool(
        settled(pattern_, pool_[choice[i]].map, trial, strictness_.blur * uniform(random_, 1, 4), 6));
    const std::vector<float> costs = costs_left_by(others);
    if (added && gain_over(costs, pool_[*added]) > gain_over(costs, pool_[choice[i]])) choice[i] = *added;
  }
}

// Keeps the chosen, and of the rest those that cover most for what they spill.
void CollageSearch::thin_pool() {
  if (pool_.size() < kLargestPool + 2 * most_maps_) return;
  const std::vector<float> none = costs_left_by({});
  std::vector<std::pair<float, size_t>> ranks;
  for (size_t i = 0; i < pool_.size(); ++i) {
    if (std::ranges::find(chosen_, i) == chosen_.end())
      ranks.emplace_back(gain_over(none, pool_[i]) / (0.01f + pool_[i].spill), i);
  }
  std::ranges::sort(ranks, std::greater());
  std::vector<Candidate> kept;
  for (size_t& i : chosen_) {
    kept.push_back(pool_[i]);
    i = kept.size() - 1;
  }
  for (const auto& [rank, i] : ranks) {
    const auto is_alike = [&, i = i](const Candidate& other) {
      return apart(pattern_.target, pool_[i].map, other.map) < 2 * strictness_.blur;
    };
    if (kept.size() < kLargestPool / 2 + most_maps_ && std::ranges::none_of(kept, is_alike))
      kept.push_back(std::move(pool_[i]));
  }
  pool_ = std::move(kept);
}

void CollageSearch::improve() {
  Choice kept = chosen_;
  for (size_t dropped = random_.bits() % 3 + (kept.size() == most_maps_ ? 1 : 0);
       dropped > 0 && !kept.empty(); --dropped)
    kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(random_.bits() % kept.size()));
  if (const std::vector<Uncovered> uncovered = uncovered_probes(pattern_, costs_left_by(kept));
      !uncovered.empty()) {
    for (const Map2& map : find_candidates(uncovered)) add_to_pool(map);
  }
  Choice rival = completed(kept);
  polish(rival);
  chosen_ = completed(cost_of(rival) < cost_of(chosen_) ? rival : chosen_);
  thin_pool();
}

}  // namespace frond::fit
