// Deterministic iteration with exact leaves, in shared tiers: W^(a+b)(B) = W^a(W^b(B)).
#pragma once

#include <map>

#include "scene/graph/thickness.h"
#include "scene/lod/requirements.h"

namespace frond {

// An object as built for one view.
struct ModelRoot {
  Instance instance;
  double largest = 0;  // for exact leaves: the largest ratio of a leaf's word, with the object's transform
  double slack = 0;    // how much farther from the attractor it may be than that alone implies
};

// Builds each (automaton state, size still to go) once, for however many views it is asked for.
class TierBuilder {
 public:
  // `pixel` is the finest that any view will need; singular maps are made that thick.
  TierBuilder(const Survey& survey, Graph& graph, double pixel);

  ModelRoot build(const LodRequirements& lod);

  bool thickens() const { return thickening_ > 0; }

 private:
  // What a piece has still to go: letters at a fixed depth, else quarter octaves of size.
  struct Level {
    double left = 0;
    bool uniform = true;  // the whole piece needs about the same, as far as the camera goes
    bool settled = true;  // and for its shadows and images too
  };
  using LevelOf = std::function<Level(const Word&)>;
  using TierOf = std::function<NodeId(const Word&)>;

  Level level_in_view(const LodRequirements& lod, const Affine& placed) const;
  LevelOf levels_below(int level) const;
  // `surplus` is how many levels finer than asked the tier is, since levels are whole.
  NodeId shared_tier(size_t state, int level, double surplus);
  NodeId placed_tier(const LodRequirements& lod, const Affine& placed, const Word& start);
  NodeId even_tier(const Word& start, int level, double surplus);
  NodeId make_tier(const Division& division, const Word& start, const LevelOf& level_of, double surplus,
                   const TierOf& uneven);

  const Survey& survey_;
  Graph& graph_;
  System system_;
  double thickening_ = 0;
  Fattening fattening_;
  int levels_per_tier_ = 1;
  size_t placed_children_ = 0;
  size_t indirect_children_ = 0;
  std::map<std::pair<size_t, int>, NodeId> shared_;
  std::map<NodeId, double> largest_;
};

}  // namespace frond
