// Finds what rays hit among a scene's objects.
#pragma once

#include <memory>
#include <span>

#include "renderer/geometry/kernels.h"
#include "scene/pieces/model.h"

namespace frond {

struct TracedModel {
  std::shared_ptr<const Model> model;
  std::vector<Tier> tiers;
};

struct Aggregate {
  Device device;
  Kernels kernels;
  std::vector<std::shared_ptr<const TracedModel>> models;
  std::unique_ptr<Tier> top_level;      // holds the objects, if there are many
  std::vector<TierInstance> instances;  // from the world
};

// Shares what `previous` built for the same models.
Aggregate build_aggregate(std::span<const std::shared_ptr<const Model>> models,
                          const Aggregate* previous = nullptr);

enum class Coherence {
  kIncoherent,  // each ray is traced alone, and its result cannot depend on the others
  kCoherent,    // nearly the same ray: faster, but the others may settle which of two leaves it hits first
};

// Returns the rays that hit, with their limits lowered to the distance.
LaneMask intersect(const Aggregate& aggregate, Rays& rays, Coherence coherence, Hits& hits);

LaneMask occluded(const Aggregate& aggregate, Rays& rays, Coherence coherence);

// Embree wants denormal numbers flushed to zero. Hold one of these on a thread while it traces.
class FlushDenormals {
 public:
  FlushDenormals();
  ~FlushDenormals();
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  unsigned saved_;
};

}  // namespace frond
