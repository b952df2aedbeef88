// The nodes of a grammar: one for each part of its derivation.
#pragma once

#include <map>

#include "scene/fractal/grammar/grammar.h"
#include "scene/graph/graph.h"

namespace frond {

class DerivedBuilder {
 public:
  // The graph must outlive it.
  DerivedBuilder(Graph& graph, double memory_budget) : graph_(graph), memory_budget_(memory_budget) {}

  // One root for each copy that differs. All calls must pass surveys of the same grammar.
  // Throws InputError, with no place, if the nodes do not fit in memory.
  std::vector<ModelRoot> roots_for(const Survey& survey, const LodRequirements& lod);

 private:
  std::vector<ModelRoot> add_nodes(const Survey& survey, const Derivation& derivation);

  Graph& graph_;
  double memory_budget_;
  std::map<double, std::vector<ModelRoot>> roots_;  // before the transform, by the width of lines
};

// Whether the object is an L-system whose lines are widened to stay about a pixel wide.
bool follows_pixel(const Survey& survey);

}  // namespace frond
