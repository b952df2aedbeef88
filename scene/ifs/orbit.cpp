#include "scene/ifs/orbit.h"

#include <numeric>

#include "scene/base/stretch.h"

namespace frond {
namespace {

// A map's size is the area that it leaves of its best-kept plane; a singular map gets a small floor.
std::vector<double> weights_by_size(const Code& code) {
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

Point apply_map(const Code& code, size_t letter, const Point& point, std::uint32_t addresses) {
  const auto letters = static_cast<std::uint32_t>(code.maps.size());
  return {code.maps[letter](point.position),
          addresses / letters * static_cast<std::uint32_t>(letter) + point.address / letters};
}

std::vector<double> cumulative_chances(const Code& code) {
  std::vector<double> chances = code.probabilities.empty() ? weights_by_size(code) : code.probabilities;
  std::partial_sum(chances.begin(), chances.end(), chances.begin());
  const double total = chances.back();
  for (double& chance : chances) chance /= total;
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
  for (size_t run = 0; run < system.starts.size(); ++run) {
    const size_t goal = count * (run + 1) / system.starts.size();
    size_t last = system.starts[run];
    Point point{starting_point(system.code.maps[last])};
    double left = 1;  // of the distance from the starting point, roughly
    size_t kept = 0;
    for (size_t step = 0; points.size() < goal && step < 100 * (count + 10 * kDropped); ++step) {
      const size_t letter = pick(random);
      const Point next = apply_map(system.code, letter, point, addresses);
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

}  // namespace frond
