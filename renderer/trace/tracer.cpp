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
  return std::make_shared<const TracedModel>(TracedModel{model, build_tiers(device, *model)});
}

// A way into an object, from the world.
struct Entrance {
  const Link& link;
  size_t object;
};

// The copies of species that grow among each other are quicker to trace as one crowd, nearest first.
bool mixes_species(const Tracer& tracer) {
  constexpr std::int64_t kMostCopies = 200'000;  // each takes a second portal
  int species = 0;
  std::int64_t copies = 0;
  for (const auto& traced : tracer.models) {
    const std::optional<Scatter>& scatter = traced->model->plan->form.scatter;
    species += scatter ? 1 : 0;
    copies += scatter ? scatter->count : 0;
  }
  return species > 1 && copies <= kMostCopies;
}

// Leaves out objects with nothing in them.
std::vector<Entrance> entrances_of(const Tracer& tracer) {
  const bool mixed = mixes_species(tracer);
  std::vector<Entrance> entrances;
  for (size_t object = 0; object < tracer.models.size(); ++object) {
    const Model& model = *tracer.models[object]->model;
    const Link& root = model.built.link;
    if (root.bounds.isEmpty()) continue;
    const bool by_copy = mixed && model.plan->form.scatter;
    for (const Link& link : by_copy ? std::span(model.graph[root.node].links) : std::span(&root, 1)) {
      entrances.push_back({link, object});
    }
  }
  return entrances;
}

std::vector<Portal> portals_for(const Tracer& tracer, std::span<const Entrance> entrances,
                                const Affine& from_world) {
  std::vector<Portal> portals;
  portals.reserve(entrances.size());
  for (const auto& [link, object] : entrances) {
    portals.push_back(portal_for(link, from_world, tracer.models[object]->tiers[link.node]));
    portals.back().object = static_cast<std::uint16_t>(object);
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
  for (const auto& model : models) tracer.models.push_back(traced(tracer.device, model, previous));
  const std::vector<Entrance> entrances = entrances_of(tracer);
  if (entrances.size() <= 2 * kFewPortals) {
    tracer.portals = portals_for(tracer, entrances, {});
    return tracer;
  }
  tracer.crowd = std::make_unique<Tier>();
  Tier& crowd = *tracer.crowd;
  std::vector<Box> boxes;
  for (const Entrance& entrance : entrances) {
    boxes.push_back(entrance.link.bounds);
    crowd.frame.bounds.extendBy(entrance.link.bounds);
  }
  crowd.portals = portals_for(tracer, entrances, crowd.frame.from_node());
  bound_tier(tracer.device, boxes, crowd);
  tracer.portals = {portal_for({}, {}, crowd)};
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
