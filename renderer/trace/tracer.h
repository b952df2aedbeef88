// Finds what rays hit among a scene's objects.
#pragma once

#include <memory>
#include <span>

#include "renderer/trace/kernels.h"
#include "scene/pieces/model.h"

namespace frond {

struct TracedModel {
  std::shared_ptr<const Model> model;
  std::vector<Tier> tiers;
};

struct Tracer {
  Device device;
  Kernels kernels;
  std::vector<std::shared_ptr<const TracedModel>> models;
  std::unique_ptr<Tier> crowd;  // holds the objects, if there are many
  std::vector<Portal> portals;  // from the world
};

// Shares what `previous` built for the same models.
Tracer build_tracer(std::span<const std::shared_ptr<const Model>> models, const Tracer* previous = nullptr);

enum class Bundle {
  kScattered,  // each ray is traced alone, and its result cannot depend on the others
  kCoherent,   // nearly the same ray: faster, but the others may settle which of two leaves it hits first
};

// Returns the rays that hit, with their limits lowered to the distance.
LaneMask intersect(const Tracer& tracer, Rays& rays, Bundle bundle, Hits& hits);

LaneMask occluded(const Tracer& tracer, Rays& rays, Bundle bundle);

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
