// An iterated function system: its maps, and the rules that say which words are drawn.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "scene/fractal/maps/map.h"

namespace frond {

// Maps are numbered from 0 here, and from 1 in files and messages. A later rule overrides an earlier one.
struct Rule {
  int map = 0;
  std::vector<int> after;  // empty: after every map
  std::optional<bool> draw;
  std::optional<bool> keep;

  bool operator==(const Rule&) const = default;
};

// In a graph-directed code, a map puts a copy of the set `of` into the set `into`. Set 0 is the one that is
// drawn.
struct Edge {
  size_t into = 0;
  size_t of = 0;

  bool operator==(const Edge&) const = default;
};

// How a map's pieces behave as parts of a plant.
struct Habit {
  double stiffness = 0;  // 0 to 1: the share of `vary` that they resist. With any, they are never dropped
  double droop = 0;  // -1 to 1: the share of the way that they turn to hang down, or if negative to stand up

  bool operator==(const Habit&) const = default;
};

struct Code {
  std::string name;  // empty for maps written in a scene
  std::vector<Map> maps;
  std::vector<double> probabilities;  // one for each map, with any positive sum; or empty
  bool planar = false;                // every map is 2-D
  std::vector<Rule> rules;
  std::vector<Edge> edges;        // one for each map, or none
  std::vector<std::string> sets;  // their names, if there are edges
  std::vector<Habit> habits;      // one for each map, or none

  Habit habit_of(size_t map) const { return habits.empty() ? Habit() : habits[map]; }
  bool operator==(const Code&) const = default;
};

// Whether some map is a formula, a variation or a Möbius map. The roots of a Julia set do not count.
inline bool is_nonlinear(const Code& code) {
  return std::ranges::any_of(code.maps,
                             [](const Map& map) { return std::holds_alternative<NonlinearMap>(map); });
}

inline bool is_affine(const Code& code) {
  return std::ranges::all_of(code.maps, [](const Map& map) { return is_affine(map); });
}

inline std::vector<Affine> affine_parts(const Code& code) {
  std::vector<Affine> parts(code.maps.size());
  std::ranges::transform(code.maps, parts.begin(), affine_part);
  return parts;
}

}  // namespace frond
