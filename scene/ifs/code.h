// An iterated function system: its maps, and the rules that say which words are drawn.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "scene/ifs/map.h"

namespace frond {

// Maps are numbered from 0 here, and from 1 in files and messages. A later rule overrides an earlier one.
struct Rule {
  int map = 0;
  std::vector<int> after;  // empty: after every map
  std::optional<bool> draw;
  std::optional<bool> keep;

  bool operator==(const Rule&) const = default;
};

struct Code {
  std::string name;  // empty for maps written in a scene
  std::vector<Map> maps;
  std::vector<double> probabilities;  // one for each map, with any positive sum; or empty
  bool planar = false;                // every map is 2-D
  std::vector<Rule> rules;

  bool operator==(const Code&) const = default;
};

inline bool is_affine(const Code& code) {
  return std::ranges::all_of(code.maps, [](const Map& map) { return is_affine(map); });
}

inline std::vector<Affine> affine_parts(const Code& code) {
  std::vector<Affine> parts(code.maps.size());
  std::ranges::transform(code.maps, parts.begin(), affine_part);
  return parts;
}

}  // namespace frond
