// Levels of detail for objects that are alike, with as much as possible shared among them.
#pragma once

#include "scene/graph/model.h"

namespace frond {

struct LodLevel {
  Model* model = nullptr;  // it is charged the bytes, and gets the notes
  LodRequirements lod;
  double pixel = 0;  // the finest that any level of the model needs
  ModelRoot root;    // the result
};

void build_tier_levels(std::span<LodLevel> levels, Graph& graph);

void build_bead_levels(std::span<LodLevel> levels, Graph& graph, double memory_budget);

}  // namespace frond
