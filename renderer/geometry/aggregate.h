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
  Walk walk = nullptr;
  std::vector<TracedModel> models;
  std::unique_ptr<Tier> top_level;      // holds the objects, if there are many
  std::vector<TierInstance> instances;  // from the world
  GroundGeometry ground;
};

// Shares what `previous` built for the same models.
Aggregate build_aggregate(const CompiledScene& compiled, const Aggregate* previous = nullptr);

// Sets each packet's `found`, and lowers the t_max of those rays to the distance. There are at least as many
// `hits` as packets. Only the way into a solid counts, so a ray cannot meet the leaf that it leaves;
// interior.h finds the way out. The more rays are traced at once, the less each costs.
void intersect(const Aggregate& aggregate, std::span<Rays> packets, Coherence coherence,
               std::span<Hits> hits);
std::optional<Intersection> intersect(const Aggregate& aggregate, const Ray& ray, double t_max);

// The same without one object. It tries the others in turn.
std::optional<Intersection> intersect_others(const Aggregate& aggregate, size_t object, const Ray& ray,
                                             double t_max);

// Sets each packet's `found` to the rays that do not reach their t_max.
void occlude(const Aggregate& aggregate, std::span<Rays> packets, Coherence coherence);

// Returns the rays that reach their t_max.
inline LaneMask unoccluded(const Aggregate& aggregate, Rays& rays, Coherence coherence) {
  occlude(aggregate, {&rays, 1}, coherence);
  return rays.active & ~rays.found;
}

}  // namespace frond
