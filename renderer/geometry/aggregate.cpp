#include "renderer/geometry/aggregate.h"

#include <set>
#include <utility>

#include "renderer/geometry/precision.h"

namespace frond {
namespace {

std::shared_ptr<const TracedGraph> traced_graph(const Aggregate& aggregate, const CompiledScene& compiled,
                                                const Model& model, const Aggregate* previous) {
  for (const TracedModel& earlier : aggregate.models) {
    if (earlier.model->graph == model.graph) return earlier.shared;
  }
  Precisions precisions = precisions_for(compiled, *model.graph);
  for (const TracedModel& old : previous ? std::span(previous->models) : std::span<const TracedModel>()) {
    if (old.model->graph == model.graph && old.shared->precisions == precisions) return old.shared;
  }
  // Fitting slabs to every one of many different objects would take longer than it saves.
  constexpr int kMostFitted = 64;
  std::set<const Graph*> graphs;
  for (const auto& other : compiled.models) graphs.insert(other->graph.get());
  const auto traced = std::make_shared<TracedGraph>(TracedGraph{std::move(precisions)});
  if (model.mesh) traced->mesh = traced_mesh(aggregate.device, *model.mesh);
  traced->tiers = build_tiers(aggregate.device, *model.graph, traced->mesh, traced->precisions,
                              std::ssize(graphs) <= kMostFitted);
  return traced;
}

// A way into an object, from the world.
struct Root {
  const Instance& instance;
  size_t object;
  std::uint64_t first_leaf = 0;
};

// The copies of species that grow among each other are quicker to trace in one tree, nearest first.
bool mixes_species(const Aggregate& aggregate) {
  constexpr std::int64_t kMostCopies = 200'000;  // each takes a second instance
  int species = 0;
  std::int64_t copies = 0;
  for (const auto& traced : aggregate.models) {
    const std::optional<Scatter>& scatter = traced.model->survey->spec.scatter;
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
    const TracedModel& traced = aggregate.models[object];
    const Instance& root = traced.model->root.instance;
    if (root.bounds.isEmpty()) continue;
    if (!mixed || !traced.model->survey->spec.scatter) {
      roots.push_back({root, object});
      continue;
    }
    const std::vector<Instance>& copies = traced.model->node(root.node).instances;
    for (size_t i = 0; const Instance& copy : copies) {
      if (!copy.bounds.isEmpty())
        roots.push_back({copy, object, traced.shared->tiers[root.node].instances[i++].first_leaf});
    }
  }
  return roots;
}

std::vector<TierInstance> tier_instances_for(const Aggregate& aggregate, std::span<const Root> roots,
                                             const Affine& from_world) {
  std::vector<TierInstance> instances;
  instances.reserve(roots.size());
  for (const auto& [instance, object, first_leaf] : roots) {
    instances.push_back(
        tier_instance_for(instance, from_world, aggregate.models[object].shared->tiers[instance.node]));
    instances.back().object = static_cast<std::uint16_t>(object);
    instances.back().first_leaf = first_leaf;
  }
  return instances;
}

// Terrain costs by the length of a ray, and a bounced one mostly ends soon, in the plants around it.
bool takes_ground_last(const Aggregate& aggregate, Coherence coherence) {
  return aggregate.ground.terrain && coherence == Coherence::kIncoherent;
}

void meet_ground_before_hits(const GroundGeometry& ground, Rays& rays, Hits& hits) {
  Hits nearer;
  const LaneMask found = intersect(ground, rays, &nearer);
  for (const size_t lane : EachLane{found}) hits.set(lane, nearer[lane]);
  rays.found |= found;
}

FROND_WIDE void finish_hits(const Rays& rays, Hits& hits) {
  for_all_lanes([&](size_t lane) {
    Hit hit{hits.normal.get(lane), hits.margin[lane]};
    finish_hit(hit, rays.origin.get(lane), rays.t_max[lane]);
    hits.normal.set(lane, hit.normal);
    hits.margin[lane] = hit.margin;
  });
}

}  // namespace

Aggregate build_aggregate(const CompiledScene& compiled, const Aggregate* previous) {
  Aggregate aggregate{previous ? previous->device : open_device(), best_walk()};
  aggregate.ground = ground_of(compiled);
  for (const auto& model : compiled.models) {
    TracedModel traced{model, traced_graph(aggregate, compiled, *model, previous)};
    const Instance& root = model->root.instance;
    if (!root.bounds.isEmpty()) traced.root = tier_instance_for(root, {}, traced.shared->tiers[root.node]);
    aggregate.models.push_back(std::move(traced));
  }

  const std::vector<Root> roots = roots_of(aggregate);
  // A few are quicker to try in turn, since a whole packet is tested against each one's box at once.
  if (roots.size() <= 4) {
    aggregate.instances = tier_instances_for(aggregate, roots, {});
    return aggregate;
  }
  aggregate.top_level = std::make_unique<Tier>();
  Tier& top_level = *aggregate.top_level;
  std::vector<Box> boxes;
  for (const Root& root : roots) top_level.bounds.extendBy(boxes.emplace_back(root.instance.bounds));
  top_level.instances = tier_instances_for(aggregate, roots, top_level.from_node());
  link_top_level(aggregate.device, boxes, top_level);
  aggregate.instances = {tier_instance_for({}, {}, top_level)};
  return aggregate;
}

void intersect(const Aggregate& aggregate, std::span<Rays> packets, Coherence coherence,
               std::span<Hits> hits) {
  const bool ground_last = takes_ground_last(aggregate, coherence);
  const GroundGeometry none;
  for (size_t i = 0; i < packets.size(); ++i)
    packets[i].found = intersect(ground_last ? none : aggregate.ground, packets[i], &hits[i]);
  for (const TierInstance& root : aggregate.instances) aggregate.walk(root, packets, coherence, hits.data());
  for (size_t i = 0; i < packets.size(); ++i) {
    if (ground_last) meet_ground_before_hits(aggregate.ground, packets[i], hits[i]);
    if (packets[i].found != 0) finish_hits(packets[i], hits[i]);
  }
}

void occlude(const Aggregate& aggregate, std::span<Rays> packets, Coherence coherence) {
  const bool ground_last = aggregate.ground.terrain != nullptr;
  for (Rays& rays : packets) rays.found = ground_last ? 0 : intersect(aggregate.ground, rays, nullptr);
  for (const TierInstance& root : aggregate.instances) aggregate.walk(root, packets, coherence, nullptr);
  for (Rays& rays : ground_last ? packets : std::span<Rays>()) {
    const LaneMask active = std::exchange(rays.active, rays.active & ~rays.found);
    rays.found |= intersect(aggregate.ground, rays, nullptr);
    rays.active = active;
  }
}

std::optional<Intersection> intersect(const Aggregate& aggregate, const Ray& ray, double t_max) {
  Rays rays;
  rays.add(0, ray, t_max);
  Hits hits;
  intersect(aggregate, {&rays, 1}, Coherence::kIncoherent, {&hits, 1});
  if (rays.found == 0) return std::nullopt;
  return Intersection{rays.t_max[0], hits[0]};
}

std::optional<Intersection> intersect_others(const Aggregate& aggregate, size_t object, const Ray& ray,
                                             double t_max) {
  Rays rays;
  rays.add(0, ray, t_max);
  Hits hits;
  rays.found = intersect(aggregate.ground, rays, &hits);
  for (size_t other = 0; other < aggregate.models.size(); ++other) {
    TierInstance root = aggregate.models[other].root;
    root.object = static_cast<std::uint16_t>(other);
    if (other != object && root.tier) aggregate.walk(root, {&rays, 1}, Coherence::kIncoherent, &hits);
  }
  if (rays.found == 0) return std::nullopt;
  finish_hits(rays, hits);
  return Intersection{rays.t_max[0], hits[0]};
}

}  // namespace frond
