// Random iteration.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>
#include "scene/base/random.h"
#include "scene/fractal/ifs/system.h"

namespace frond {

struct Point {
  Vec3 position{0};
  std::uint32_t address = 0;
};

// The point's image under a map, whose letter becomes the first of its address. `addresses` is N^length.
Point apply_map(const Code& code, size_t letter, const Point& point, std::uint32_t addresses, Random& random);

std::vector<Vec3> positions_of(const std::vector<Point>& points);

// Not finite, or so far out that it will not come back.
inline bool is_lost(const Vec3& point) { return !(point.length2() < 1e36); }

// For each map, the chance that it or an earlier one is picked: by their sizes, if the code does not say.
std::vector<double> cumulative_chances(const Code& code);

// The chance of each map in random iteration. They sum to 1.
std::vector<double> shares(const Code& code);

class MapPicker {
 public:
  explicit MapPicker(const Code& code) : cumulative_(cumulative_chances(code)) {}

  size_t operator()(Random& random) const;

 private:
  std::vector<double> cumulative_;
};

// The chaos game: `count` points, after 1,000 that are dropped. It gives fewer only if the rules and
// probabilities hardly ever let one be drawn. `addresses` is N^length, for the length of address that the
// points should carry.
std::vector<Point> iterate_randomly(const System& system, size_t count, std::uint32_t addresses);

// Random iteration with one point for each state of the automaton. It ends when state 0 has had `count`
// points, or if that takes too long. A point that is lost starts again. Returns how many were lost after
// settling.
size_t iterate_states(const System& system, size_t count, std::uint32_t addresses,
                      const std::function<void(size_t state, const Point&)>& visit);

}  // namespace frond
