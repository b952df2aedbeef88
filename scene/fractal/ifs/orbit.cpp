#include "scene/fractal/ifs/orbit.h"

#include <numeric>

#include "scene/base/stretch.h"

namespace frond {
namespace {

// A map's size is the area that it leaves of its best-kept plane; a singular map gets a small floor.
std::vector<double> weights_by_size(const Code& code) {
  if (is_nonlinear(code)) return std::vector<double>(code.maps.size(), 1);
  std::vector<double> weights;
  for (const Affine& map : affine_parts(code)) {
    const Vec3 stretch = svd(map.linear).values;
    weights.push_back(stretch.x * stretch.y);
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  const double floor = total > 0 ? 0.05 * total / static_cast<double>(weights.size()) : 1;
  for (double& weight : weights) weight = std::max(weight, floor);
  return weights;
}

}  // namespace

Point apply_map(const Code& code, size_t letter, const Point& point, std::uint32_t addresses,
                Random& random) {
  const auto letters = static_cast<std::uint32_t>(code.maps.size());
  return {code.maps[letter](point.position, random),
          addresses / letters * static_cast<std::uint32_t>(letter) + point.address / letters};
}

std::vector<double> cumulative_chances(const Code& code) {
  std::vector<double> chances = code.probabilities.empty() ? weights_by_size(code) : code.probabilities;
  std::partial_sum(chances.begin(), chances.end(), chances.begin());
  const double total = chances.back();
  for (double& chance : chances) chance /= total;
  return chances;
}

std::vector<double> shares(const Code& code) {
  std::vector<double> chances = cumulative_chances(code);
  std::adjacent_difference(chances.begin(), chances.end(), chances.begin());
  return chances;
}

size_t MapPicker::operator()(Random& random) const {
  const double target = random.uniform();
  return static_cast<size_t>(std::upper_bound(cumulative_.begin(), cumulative_.end() - 1, target) -
                             cumulative_.begin());
}

std::vector<Point> iterate_randomly(const System& system, size_t count, std::uint32_t addresses) {
  constexpr size_t kDropped = 1000;
  const MapPicker pick(system.code);
  Random random(0);
  std::vector<Point> points;
  points.reserve(count);
  if (!system.code.edges.empty() || (is_nonlinear(system.code) && system.code.rules.empty())) {
    iterate_states(system, count, addresses, [&](size_t state, const Point& point) {
      if (state == 0) points.push_back(point);
    });
    return points;
  }
  for (size_t run = 0; run < system.starts.size(); ++run) {
    const size_t goal = count * (run + 1) / system.starts.size();
    size_t last = system.starts[run];
    Point point{starting_point(system.code.maps[last])};
    double left = 1;  // of the distance from the starting point, roughly
    size_t kept = 0;
    for (size_t step = 0; points.size() < goal && step < 100 * (count + 10 * kDropped); ++step) {
      const size_t letter = pick(random);
      const Point next = apply_map(system.code, letter, point, addresses, random);
      // A very slow code needs longer to forget where it started.
      const bool settled = kept >= kDropped && (left < 1e-6 || kept >= 50 * kDropped);
      if (settled && system.draw[last][letter]) points.push_back(next);
      if (!system.keep[last][letter]) continue;
      if (!settled) left = std::min(left * norm(system.affine[letter].linear), 1e6);
      point = next;
      last = letter;
      ++kept;
    }
  }
  return points;
}

size_t iterate_states(const System& system, size_t count, std::uint32_t addresses,
                      const std::function<void(size_t, const Point&)>& visit) {
  const size_t settling = is_nonlinear(system.code) ? 200 : 1000;
  const std::vector<double> by_map = shares(system.code);
  std::vector<std::vector<double>> chances;  // of each state's steps, summed
  for (const std::vector<Step>& steps : system.states) {
    double sum = 0;
    chances.emplace_back();
    for (const Step& step : steps) chances.back().push_back(sum += by_map[step.letter]);
  }
  Random random(0);
  const Vec3 start = starting_point(NonlinearMap());
  std::vector<Point> points(system.states.size(), {start});
  std::vector<size_t> ages(points.size(), 0);
  size_t lost = 0;
  for (size_t rounds = 4 * count + 10 * settling; rounds > 0 && count > 0; --rounds) {
    for (size_t state = points.size(); state-- > 0;) {
      const std::vector<double>& own = chances[state];
      const auto picked = std::upper_bound(own.begin(), own.end() - 1, random.uniform() * own.back());
      const Step& step = system.states[state][static_cast<size_t>(picked - own.begin())];
      points[state] = apply_map(system.code, step.letter, points[step.state], addresses, random);
      ages[state] = ages[step.state] + 1;
      if (is_lost(points[state].position)) {
        lost += size_t{ages[state] > settling};
        points[state] = {{random.uniform(-1, 1), random.uniform(-1, 1), 0}};
        ages[state] = 0;
      } else if (ages[state] > settling) {
        visit(state, points[state]);
        count -= size_t{state == 0};
      }
    }
  }
  return lost;
}

std::vector<Vec3> positions_of(const std::vector<Point>& points) {
  std::vector<Vec3> positions(points.size());
  std::ranges::transform(points, positions.begin(), &Point::position);
  return positions;
}

}  // namespace frond
