// Levels of detail for objects that are alike, with as much as possible shared among them.
#pragma once

#include "scene/graph/model.h"

namespace frond {

struct LodLevel {
  Model* model = nullptr;  // gets the level's bytes and notes
  LodRequirements lod;
  double pixel = 0;  // the finest that any level of the model needs
  ModelRoot root;    // the result
};

// Both fill in each level's `root`: with exact leaves, and with beads.
void build_tier_levels(std::span<LodLevel> levels, Graph& graph);

void build_bead_levels(std::span<LodLevel> levels, Graph& graph, double memory_budget);

}  // namespace frond
