#include "renderer/trace/tracer.h"

#include <pmmintrin.h>

#include "renderer/trace/descent.h"

namespace frond {
namespace {

// How far off a float test can put a hit, in the frame of its tier; and a double, as a share of its size.
constexpr double kTierRounding = 2e-6;
constexpr double kWorldRounding = 1e-15;

std::shared_ptr<const TracedModel> traced(const Device& device, const std::shared_ptr<const Model>& model,
                                          const Tracer* previous) {
  for (size_t i = 0; previous && i < previous->models.size(); ++i) {
    if (previous->models[i]->model == model) return previous->models[i];
  }
  return std::make_shared<const TracedModel>(TracedModel{model, build_tiers(device, model->graph)});
}

// Leaves out objects with nothing in them.
std::vector<Portal> portals_to_objects(const Tracer& tracer, const Affine& from_world) {
  std::vector<Portal> portals;
  for (size_t i = 0; i < tracer.models.size(); ++i) {
    const auto& [model, tiers] = *tracer.models[i];
    const Link& link = model->built.link;
    if (link.bounds.isEmpty()) continue;
    portals.push_back(portal_for(link, from_world, model->graph[link.node].bounds, tiers[link.node]));
    portals.back().object = static_cast<std::uint16_t>(i);
  }
  return portals;
}

LaneMask descend_from_world(const Tracer& tracer, Rays& rays, Bundle bundle, Hits* hits) {
  Descent descent{tracer.kernels, rays.limit, hits, bundle == Bundle::kCoherent};
  LaneMask found = 0;
  for (const Portal& portal : tracer.portals) {
    found |=
        descend(descent, portal, {rays.origin, rays.direction}, hits ? rays.active : rays.active & ~found);
  }
  return found;
}

}  // namespace

Tracer build_tracer(std::span<const std::shared_ptr<const Model>> models, const Tracer* previous) {
  Tracer tracer{previous ? previous->device : open_device(), best_kernels()};
  std::vector<Link> links;
  Box bounds;
  for (const auto& model : models) {
    tracer.models.push_back(traced(tracer.device, model, previous));
    if (model->built.link.bounds.isEmpty()) continue;
    links.push_back(model->built.link);
    bounds.extendBy(links.back().bounds);
  }
  if (links.size() <= 2 * kFewPortals) {
    tracer.portals = portals_to_objects(tracer, {});
    return tracer;
  }
  tracer.crowd = std::make_unique<Tier>();
  tracer.crowd->portals = portals_to_objects(tracer, to_tier_frame(bounds));
  bound_tier(tracer.device, bounds, links, *tracer.crowd);
  tracer.portals = {portal_for({}, {}, bounds, *tracer.crowd)};
  return tracer;
}

LaneMask intersect(const Tracer& tracer, Rays& rays, Bundle bundle, Hits& hits) {
  const LaneMask found = descend_from_world(tracer, rays, bundle, &hits);
  for (const size_t lane : EachLane{found}) {
    Hit& hit = hits[lane];
    const double tier_unit = 1 / std::sqrt(hit.normal.length2());
    hit.normal *= tier_unit;
    const double size = max_component(absolute(rays.origin.get(lane))) + rays.limit[lane];
    hit.margin = kTierRounding * tier_unit + kWorldRounding * size;
  }
  return found;
}

LaneMask occluded(const Tracer& tracer, Rays& rays, Bundle bundle) {
  return descend_from_world(tracer, rays, bundle, nullptr);
}

FlushDenormals::FlushDenormals() : saved_(_mm_getcsr()) {
  _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
}

FlushDenormals::~FlushDenormals() { _mm_setcsr(saved_); }

}  // namespace frond
