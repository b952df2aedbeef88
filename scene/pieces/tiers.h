// Deterministic iteration with exact leaves, in shared tiers: W^(a+b)(B) = W^a(W^b(B)).
#pragma once

#include <map>

#include "scene/pieces/plan.h"
#include "scene/pieces/view.h"

namespace frond {

// An object as built for one view.
struct Built {
  Instance instance;
  double largest = 0;  // for exact leaves: the largest ratio of a leaf's word, with the object's transform
  double slack = 0;    // how much farther from the attractor it may be than that alone implies
};

// Builds each (automaton state, size still to go) once, for however many views it is asked for.
class TierBuilder {
 public:
  // `pixel` is the finest that any view will need; singular maps are made that thick.
  TierBuilder(const Plan& plan, Graph& graph, double pixel);

  Built build(const View& view);

  bool thickens() const { return thickening_ > 0; }

 private:
  // What a piece has still to go: letters at a fixed depth, else quarter octaves of size.
  struct Level {
    double left = 0;
    bool uniform = true;  // the whole piece needs about the same
  };
  using LevelOf = std::function<Level(const Word&)>;

  Level level_in_view(const View& view, const Affine& placed) const;
  LevelOf levels_below(int level) const;
  NodeId shared_tier(size_t state, int level);
  NodeId placed_tier(const View& view, const Affine& placed, const Word& start);
  NodeId make_tier(const Word& start, const LevelOf& level_of,
                   const std::function<NodeId(const Word&)>& uneven);
  Leaf leaf_for(const Word& word, double level) const;

  const Plan& plan_;
  Graph& graph_;
  System system_;
  double thickening_ = 0;
  double fattening_ = 0;  // the least size of a leaf, as a share of the size that ends the division
  int levels_per_tier_ = 1;
  size_t placed_children_ = 0;
  std::map<std::pair<size_t, int>, NodeId> shared_;
  std::map<NodeId, double> largest_;
};

}  // namespace frond
