// One object, built for a view.
#pragma once

#include "scene/graph/scatter.h"
#include "scene/graph/tiers.h"

namespace frond {

struct Model {
  std::shared_ptr<const Survey> survey;
  LodRequirements lod;  // what it was built for
  Graph graph;
  std::shared_ptr<const Mesh> mesh;  // the unit shape of leaves that are kMesh
  ModelRoot built;     // its instance places it in the scene; for a scatter, the figures are the worst copy's
  bool exact = false;  // the leaves are in shared tiers
  bool fits_any_view = false;
  std::vector<std::string> notes;
};

// For a scattered object: its copies, and the height that they stand at.
struct Copies {
  std::vector<Copy> copies;
  double height = 0;
};

// Throws InputError, with no place, for an object that cannot be built in that much memory or be traced.
Model build_model(std::shared_ptr<const Survey> survey, const LodRequirements& lod, const Copies& copies,
                  double memory_budget);

// Whether the object gets exact leaves, where its finest pixel has that size.
bool has_exact_leaves(const Survey& survey, double pixel);

double bytes_of(const Model& model);

// The lowest part of an object, whose middle a scatter puts on the ground.
struct Foot {
  Vec3 middle;
  double radius;
  double most_sinking;
};

Foot foot_of(const Hull& hull);

// On a slope the copy sinks until all of its foot touches.
Affine placement(const Copy& copy, const Foot& foot, double height);

}  // namespace frond
