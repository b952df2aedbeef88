#include "renderer/geometry/aggregate.h"

#include <pmmintrin.h>

#include "renderer/geometry/traversal.h"

namespace frond {
namespace {

// How far off a float test can put a hit, in the frame of its tier; and a double, as a share of its size.
constexpr double kTierRounding = 2e-6;
constexpr double kWorldRounding = 1e-15;

std::shared_ptr<const TracedModel> traced(const Device& device, const std::shared_ptr<const Model>& model,
                                          const Aggregate* previous) {
  for (size_t i = 0; previous && i < previous->models.size(); ++i) {
    if (previous->models[i]->model == model) return previous->models[i];
  }
  return std::make_shared<const TracedModel>(TracedModel{model, build_tiers(device, *model)});
}

// A way into an object, from the world.
struct Root {
  const Instance& instance;
  size_t object;
};

// The copies of species that grow among each other are quicker to trace as one crowd, nearest first.
bool mixes_species(const Aggregate& aggregate) {
  constexpr std::int64_t kMostCopies = 200'000;  // each takes a second instance
  int species = 0;
  std::int64_t copies = 0;
  for (const auto& traced : aggregate.models) {
    const std::optional<Scatter>& scatter = traced->model->plan->form.scatter;
    species += scatter ? 1 : 0;
    copies += scatter ? scatter->count : 0;
  }
  return species > 1 && copies <= kMostCopies;
}

// Leaves out objects with nothing in them.
std::vector<Root> roots_of(const Aggregate& aggregate) {
  const bool mixed = mixes_species(aggregate);
  std::vector<Root> roots;
  for (size_t object = 0; object < aggregate.models.size(); ++object) {
    const Model& model = *aggregate.models[object]->model;
    const Instance& root = model.built.instance;
    if (root.bounds.isEmpty()) continue;
    const bool by_copy = mixed && model.plan->form.scatter;
    for (const Instance& instance :
         by_copy ? std::span(model.graph[root.node].instances) : std::span(&root, 1)) {
      roots.push_back({instance, object});
    }
  }
  return roots;
}

std::vector<TierInstance> tier_instances_for(const Aggregate& aggregate, std::span<const Root> roots,
                                             const Affine& from_world) {
  std::vector<TierInstance> instances;
  instances.reserve(roots.size());
  for (const auto& [instance, object] : roots) {
    instances.push_back(
        tier_instance_for(instance, from_world, aggregate.models[object]->tiers[instance.node]));
    instances.back().object = static_cast<std::uint16_t>(object);
  }
  return instances;
}

LaneMask traverse_from_world(const Aggregate& aggregate, Rays& rays, Coherence coherence, Hits* hits) {
  Traversal traversal{aggregate.kernels, rays.t_max, hits, coherence == Coherence::kCoherent};
  LaneMask found = 0;
  for (const TierInstance& instance : aggregate.instances) {
    found |= traverse(traversal, instance, {rays.origin, rays.direction},
                      hits ? rays.active : rays.active & ~found);
  }
  return found;
}

}  // namespace

Aggregate build_aggregate(std::span<const std::shared_ptr<const Model>> models, const Aggregate* previous) {
  Aggregate aggregate{previous ? previous->device : open_device(), best_kernels()};
  for (const auto& model : models) aggregate.models.push_back(traced(aggregate.device, model, previous));
  const std::vector<Root> roots = roots_of(aggregate);
  if (roots.size() <= 2 * kFewInstances) {
    aggregate.instances = tier_instances_for(aggregate, roots, {});
    return aggregate;
  }
  aggregate.top_level = std::make_unique<Tier>();
  Tier& top_level = *aggregate.top_level;
  std::vector<Box> boxes;
  for (const Root& root : roots) {
    boxes.push_back(root.instance.bounds);
    top_level.frame.bounds.extendBy(root.instance.bounds);
  }
  top_level.instances = tier_instances_for(aggregate, roots, top_level.frame.from_node());
  bound_tier(aggregate.device, boxes, top_level);
  aggregate.instances = {tier_instance_for({}, {}, top_level)};
  return aggregate;
}

LaneMask intersect(const Aggregate& aggregate, Rays& rays, Coherence coherence, Hits& hits) {
  const LaneMask found = traverse_from_world(aggregate, rays, coherence, &hits);
  for (const size_t lane : EachLane{found}) {
    Hit& hit = hits[lane];
    const double tier_unit = 1 / std::sqrt(hit.normal.length2());
    hit.normal *= tier_unit;
    const double size = max_component(absolute(rays.origin.get(lane))) + rays.t_max[lane];
    hit.margin = kTierRounding * tier_unit + kWorldRounding * size;
  }
  return found;
}

LaneMask occluded(const Aggregate& aggregate, Rays& rays, Coherence coherence) {
  return traverse_from_world(aggregate, rays, coherence, nullptr);
}

FlushDenormals::FlushDenormals() : saved_(_mm_getcsr()) {
  _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
}

FlushDenormals::~FlushDenormals() { _mm_setcsr(saved_); }

}  // namespace frond
