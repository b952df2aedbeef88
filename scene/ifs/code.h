// An iterated function system: its maps, and the rules that say which words are drawn.
#pragma once

#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "scene/base/geometry.h"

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
  std::string name;                   // empty for maps written in a scene
  std::vector<Affine> maps;           // a 2-D map has zeros in its third row and column
  std::vector<double> probabilities;  // one for each map, with any positive sum; or empty
  bool planar = false;                // every map is 2-D
  std::vector<Rule> rules;
  // For a Julia set, the c of z^2 + c. Its two maps then act on the third coordinate only (they are zero
  // unless lifted), and x + iy goes to +sqrt(u - c) under the first and -sqrt(u - c) under the second.
  std::optional<std::complex<double>> julia;

  bool operator==(const Code&) const = default;
};

}  // namespace frond
