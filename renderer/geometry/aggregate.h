// All that a ray can hit: the objects and the ground.
#pragma once

#include <memory>
#include <span>

#include "renderer/geometry/ground.h"
#include "renderer/geometry/kernels.h"
#include "scene/compile/compile.h"

namespace frond {

// Objects that are alike share one.
struct TracedGraph {
  Precisions precisions;
  TracedMesh mesh;
  std::vector<Tier> tiers;
};

struct TracedModel {
  std::shared_ptr<const Model> model;
  std::shared_ptr<const TracedGraph> shared;
  TierInstance root;  // from the world
};

struct Aggregate {
  Device device;
  Kernels kernels;
  std::vector<TracedModel> models;
  std::unique_ptr<Tier> top_level;      // holds the objects, if there are many
  std::vector<TierInstance> instances;  // from the world
  GroundGeometry ground;
};

// Shares what `previous` built for the same models.
Aggregate build_aggregate(const CompiledScene& compiled, const Aggregate* previous = nullptr);

// Returns the rays that hit, with their t_max lowered to the distance. Only the way into a solid counts, so a
// ray cannot meet the leaf that it leaves; interior.h finds the way out.
LaneMask intersect(const Aggregate& aggregate, Rays& rays, Coherence coherence, Hits& hits);
std::optional<Intersection> intersect(const Aggregate& aggregate, const Ray& ray, double t_max);

// Returns the rays that reach their t_max.
LaneMask unoccluded(const Aggregate& aggregate, Rays& rays, Coherence coherence);

// With one piece of a model alone. The instance places it in the world.
std::optional<Intersection> intersect_piece(const Aggregate& aggregate, size_t object, const Instance& piece,
                                            const Ray& ray);

// Those of the piece's own node, in the world.
std::vector<HalfSpace> cuts_of(const Aggregate& aggregate, size_t object, const Instance& piece);

// With one leaf of that piece, also placed in the world.
std::optional<Intersection> intersect_leaf(const Aggregate& aggregate, size_t object, const Instance& piece,
                                           const Solid& leaf, const Ray& ray);

}  // namespace frond
