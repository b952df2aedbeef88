// Deterministic iteration with exact leaves, in shared tiers: W^(a+b)(B) = W^a(W^b(B)).
#pragma once

#include <map>

#include "scene/graph/graph.h"
#include "scene/graph/thickness.h"
#include "scene/lod/requirements.h"

namespace frond {

// The share of their size to which pieces are thickened, so that they show where the pixel is that size. Zero
// if no map needs it.
double thickening_for(const Survey& survey, double pixel);

// Builds each (automaton state, size still to go) once, for however many objects and views it is asked for.
class TierBuilder {
 public:
  // Singular maps are made `floor` thick: see thickening_for.
  TierBuilder(const Survey& survey, std::optional<int> depth, double floor, Graph& graph);

  ModelRoot build(const Affine& transform, const LodRequirements& lod);

  // From now on, a tier that is there already serves, even if it is finer than asked.
  void economise() { is_frugal_ = true; }

 private:
  // What a piece has still to go: letters at a fixed depth, else levels of size.
  struct Level {
    double left = 0;
    bool uniform = true;  // the whole piece needs about the same, as far as the camera goes
    bool settled = true;  // and for its shadows and images too
  };
  using LevelOf = std::function<Level(const Word&)>;
  using TierOf = std::function<NodeId(const Word&)>;

  Level level_in_view(const LodRequirements& lod, const Affine& placed) const;
  int levels_to_go(const Word& word, double left) const;
  LevelOf levels_below(int level) const;
  // `surplus` is how many levels finer than asked the tier is, since levels are whole.
  NodeId shared_tier(const Word& start, int level, double surplus);
  NodeId placed_tier(const LodRequirements& lod, const Affine& placed, const Word& start);
  NodeId make_tier(const Division& division, const Word& start, const LevelOf& level_of, double surplus,
                   const TierOf& uneven);

  const Survey& survey_;
  std::optional<int> depth_;
  Graph& graph_;
  System system_;
  double thickening_;
  Fattening fattening_;
  double levels_per_octave_;
  int levels_per_tier_ = 1;
  double dither_;
  bool is_frugal_ = false;
  size_t placed_children_ = 0;
  size_t indirect_children_ = 0;
  std::map<std::tuple<size_t, bool, int>, NodeId> shared_;  // by state, whether it is the root, and level
  std::map<NodeId, double> largest_;
};

}  // namespace frond
