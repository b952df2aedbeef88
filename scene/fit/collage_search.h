// The search for a collage. Each map of an attractor's code puts a copy of it inside itself, so maps can be
// looked for one at a time, from many starts, and kept in a pool. A collage is the few from the pool that
// cover the shape best.
#pragma once

#include <optional>
#include "scene/base/random.h"
#include "scene/fit/copy.h"

namespace frond::fit {

class CollageSearch {
 public:
  // `map_price` is what a map must gain to be worth its place.
  CollageSearch(const Pattern& pattern, const Strictness& strictness, size_t most_maps, float map_price,
                std::uint64_t seed);

  // Looks for maps that cover what part of the collage misses, and picks a new collage from the pool.
  void improve();

  // Returns the map's index in the pool, or nothing for a map that is of no use.
  std::optional<size_t> add_to_pool(const Map2& map);

  Maps maps() const;

  // A few maps, each of which covers much of what `others` leave.
  Maps suggestions(const Maps& others);

 private:
  struct Candidate {
    Map2 map;
    float spill = 0;
    std::vector<float> costs;  // of each probe
  };
  using Choice = std::vector<size_t>;  // from the pool

  std::vector<float> costs_left_by(const Choice& choice) const;
  float cost_of(const Choice& choice) const;
  float gain_over(const std::vector<float>& costs, const Candidate& candidate) const;
  std::vector<float> costs_under(const Map2& map) const;
  Map2 random_start(std::span<const Uncovered> uncovered);
  Maps find_candidates(std::span<const Uncovered> uncovered);
  Choice completed(Choice choice) const;
  void polish(Choice& choice);
  void thin_pool();

  const Pattern& pattern_;
  Strictness strictness_;
  size_t most_maps_;
  float map_price_;
  Random random_;
  std::vector<Candidate> pool_;
  Choice chosen_;
};

}  // namespace frond::fit
