// Objects, built as finely as their scene needs.
#pragma once

#include <memory>

#include "scene/graph/graph.h"
#include "scene/graph/scatter.h"
#include "scene/graph/strategy.h"

namespace frond {

struct Model {
  std::shared_ptr<const Survey> survey;
  LodRequirements lod;                 // what it was built for
  Strategy strategy;                   // with the reasons and notes of the build added
  std::shared_ptr<const Graph> graph;  // objects that are alike share one
  ModelRoot root;                      // for a scatter, its error figures are those of the worst copy
  std::shared_ptr<const Mesh> mesh;    // the unit shape of leaves that are kMesh
  double bytes = 0;                    // of the nodes that were added for it
  bool fits_any_view = false;          // it would be the same for any `lod`

  const Node& node(NodeId id) const { return (*graph)[id]; }
  double leaf_count() const { return node(root.instance.node).leaf_count; }
};

struct ModelRequest {
  std::shared_ptr<const Survey> survey;
  LodRequirements lod;
  const std::vector<Copy>& copies;  // of a scatter
  double height = 0;                // of the ground under them
};

// The objects must be alike. Throws InputError, with no place, if they cannot be built in that much memory or
// be traced.
std::vector<Model> build_models(std::span<const ModelRequest> requests, double memory_budget);

}  // namespace frond
