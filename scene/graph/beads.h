// Runs a source until its leaves fit, and stores them one by one or packed.
#pragma once

#include <set>

#include "scene/graph/graph.h"
#include "scene/graph/strategy.h"

namespace frond {

// Builds beads for objects that are alike. What its source has found is kept from one call to the next.
class BeadBuilder {
 public:
  BeadBuilder(const Survey& survey, const Strategy& strategy, Graph& graph);

  ModelRoot build(const Survey& survey, const LodRequirements& lod, double memory_budget);

  // Tells what detail was given up, to stay within the limits on work and memory.
  std::vector<std::string> notes(const GeometrySpec& spec) const;

 private:
  std::optional<ModelRoot> try_build(const LeafRequest& request);
  std::optional<ModelRoot> try_storing(const LeafRequest& request);
  // `diameter` is that of all the beads, if one suits them.
  std::optional<ModelRoot> try_packing(const LeafRequest& request, std::optional<double> diameter);

  LeafSource source_;
  bool may_pack_;
  Graph& graph_;
  CellCount cells_;
  double coarsening_ = 1;               // how many times larger than asked the beads had to be
  double condensation_coarsening_ = 1;  // the same for the smallest condensation solids, among packed beads
  bool coarsened_indirect_ = false;     // shadows and images got less detail than they asked for
  // The least coarsening at which pack_solid is still worth a try: for the camera alone, and with shadows.
  std::array<double, 2> least_solid_{1, 1};
  std::set<std::string> source_notes_;
};

}  // namespace frond
