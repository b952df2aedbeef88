#include "renderer/geometry/interior.h"

#include <utility>

#include "renderer/geometry/embree.h"
#include "scene/graph/leaves.h"

namespace frond {
namespace {

// Gaps under this, in a tier's frame, are rounding. It is less than a hit's margin.
constexpr double kWeld = 5e-7;

// A ray's progress through a solid. Distances are the world's.
struct Progress {
  std::optional<Absorptions> absorptions;  // none: any leaf will do, and the first is enough
  double t_max = kInfinity;
  double distance = 0;
  Color optical_depth{0};
  Hit exit{};  // of the last leaf

  bool is_over() const { return distance >= t_max; }
};

// Moves on to the end of the interval, if the ray is now in it. `material` is the leaf's, after inheritance.
bool cross_interval(const Interval& inside, MaterialId material, Progress& progress) {
  if (!(inside.near <= progress.distance && inside.far > progress.distance)) return false;
  const std::optional<Color> absorption = progress.absorptions ? (*progress.absorptions)[material] : Color(0);
  if (!absorption) return false;
  const double end = std::min(inside.far, progress.t_max);
  progress.optical_depth += *absorption * static_cast<float>(end - progress.distance);
  progress.distance = end;
  progress.exit = {.normal = -unit(inside.far_normal),
                   .margin = kFloatRounding,
                   .material_id = material,
                   .side = Side::kInside,
                   .tint = Color(1)};
  return true;
}

LaneMask children_holding(const WideNode& node, const Vec3f& point) {
  Row excess;
  for (size_t slot = 0; slot < kLanes; ++slot) {
    const Vec3f from_center = point - node.center.get(slot);
    excess[slot] =
        max_component(Vec3f(std::abs(from_center.x), std::abs(from_center.y), std::abs(from_center.z)) -
                      node.half.get(slot));
  }
  LaneMask holding = 0;
  for (size_t slot = 0; slot < kLanes; ++slot) holding |= LaneMask{excess[slot] <= 0} << slot;
  return holding;
}

// Each of these returns whether the ray moved on. It is in the frame of the tier.

bool cross_leaf(const Bvh16& bvh, BvhRef ref, const Ray& ray, MaterialId inherited, Progress& progress) {
  const Vec3f point(ray.at(progress.distance));
  if ((ref & kBlockBit) == 0) {
    for (const size_t child : EachLane{children_holding(bvh.nodes[ref], point)}) {
      if (cross_leaf(bvh, bvh.nodes[ref].children[child], ray, inherited, progress)) return true;
    }
    return false;
  }
  const size_t block = ref & ~kBlockBit;
  for (const size_t lane : EachLane{slots_near(bvh, block, point)}) {
    const size_t slot = block * kLanes + lane;
    if (lane > 0 && bvh.leaves[slot] == bvh.leaves[slot - lane]) break;  // the spare slots
    const MaterialId material = bvh.material_ids[slot] == kInherit ? inherited : bvh.material_ids[slot];
    if (!cross_interval(interval_in(bvh, slot, ray, progress.distance, kWeld), material, progress)) continue;
    progress.exit.leaf = bvh.leaves[slot];
    return true;
  }
  return false;
}

bool cross_packed_leaf(const Tier& tier, const Ray& ray, Progress& progress) {
  const Affine to_node = tier.frame.to_node();
  const Ray in_cells{to_node(ray.origin), to_node.linear * ray.direction};
  const auto cross = [&](const Leaf& leaf, std::uint32_t number) {
    const Interval inside = interval_in(leaf.solid, {}, in_cells, 0, kWeld * to_node.linear[0][0]);
    if (!cross_interval(inside, leaf.material_id, progress)) return false;
    progress.exit.leaf = number;
    return true;
  };
  return any_packed_leaf_near(*tier.packed, in_cells.at(progress.distance), cross);
}

bool cross_instance(const TierInstance& instance, const Ray& outer, MaterialId inherited, Progress& progress);

bool cross_instances(const Tier& tier, const Ray& ray, MaterialId inherited, Progress& progress) {
  struct Search {
    const Tier& tier;
    const Ray& ray;
    MaterialId inherited;
    Progress& progress;
    bool moved = false;

    void offer(const TierInstance& instance) {
      moved = moved || cross_instance(instance, ray, inherited, progress);
    }
  } search{tier, ray, inherited, progress};
  if (!tier.scene) {
    for (const TierInstance& instance : tier.instances) search.offer(instance);
    return search.moved;
  }
  const Vec3f point(ray.at(progress.distance));
  RTCPointQuery query{point.x, point.y, point.z, 0, 0};
  RTCPointQueryContext context;
  rtcInitPointQueryContext(&context);
  const auto on_candidate = [](RTCPointQueryFunctionArguments* arguments) {
    auto& own = *static_cast<Search*>(arguments->userPtr);
    own.offer(own.tier.instances[arguments->primID]);
    return false;
  };
  rtcPointQuery(tier.scene.get(), &query, &context, on_candidate, &search);
  return search.moved;
}

bool cross_cut_tier(const Tier& tier, const Ray& ray, MaterialId inherited, Progress& progress) {
  const Interval kept = interval_in(tier.cuts, ray);
  if (!(kept.near <= progress.distance && kept.far > progress.distance)) return false;
  const double t_max = std::exchange(progress.t_max, std::min(progress.t_max, kept.far));
  const bool moved = cross_instances(tier, ray, inherited, progress);
  progress.t_max = t_max;
  if (progress.distance < kept.far) return moved;
  progress.exit.normal = -kept.far_normal;
  progress.exit.margin = kDoubleRounding;
  return true;
}

bool cross_tier(const Tier& tier, const Ray& ray, MaterialId inherited, Progress& progress) {
  if (!tier.cuts.empty()) return cross_cut_tier(tier, ray, inherited, progress);
  if (tier.filled && progress.absorptions) {
    const Vec3 half = tier.frame.bounds.size() / max_component(tier.frame.bounds.size());
    return cross_interval(interval_in(Box(-half, half), ray, kWeld), inherited, progress);
  }
  bool moved = false;
  while (tier.packed && !progress.is_over() && cross_packed_leaf(tier, ray, progress)) {
    if (!progress.absorptions) return true;
    moved = true;
  }
  for (const Bvh16& bvh : tier.bvhs) {
    while (!progress.is_over() && cross_leaf(bvh, bvh.root, ray, inherited, progress)) {
      if (!progress.absorptions) return true;
      moved = true;
    }
  }
  return moved || cross_instances(tier, ray, inherited, progress);
}

// This one takes the ray in the frame that holds the instance.
bool cross_instance(const TierInstance& instance, const Ray& outer, MaterialId inherited,
                    Progress& progress) {
  const Ray ray{instance.linear * (outer.origin - instance.center), instance.linear * outer.direction};
  if (!(max_component(absolute(ray.at(progress.distance)) - instance.tier->half) <= 0)) return false;
  if (instance.material_id != kInherit) inherited = instance.material_id;
  if (!cross_tier(*instance.tier, ray, inherited, progress)) return false;
  leave_instance(instance, progress.exit);
  return true;
}

}  // namespace

std::optional<Hit> leaf_holding(const TierInstance& instance, const Vec3& point) {
  constexpr Vec3 kAnyWay(0.48, 0.64, 0.6);
  Progress progress;
  if (!instance.tier || !cross_instance(instance, {point, kAnyWay}, kInherit, progress)) return std::nullopt;
  return progress.exit;
}

std::optional<Hit> leaf_holding(const Aggregate& aggregate, const Vec3& point) {
  for (const TierInstance& instance : aggregate.instances) {
    if (const std::optional<Hit> leaf = leaf_holding(instance, point)) return leaf;
  }
  return std::nullopt;
}

std::optional<Passage> pass_through(const Aggregate& aggregate, size_t object, Absorptions absorptions,
                                    const Ray& ray, double t_max) {
  constexpr int kMostTiers = 1 << 16;  // crossed by one ray, after which it is let out
  const TierInstance& root = aggregate.models[object].root;
  Progress progress{absorptions, t_max};
  int crossed = 0;
  while (root.tier && crossed < kMostTiers && !progress.is_over() &&
         cross_instance(root, ray, kInherit, progress))
    ++crossed;
  if (crossed == 0) return std::nullopt;
  if (progress.is_over()) return Passage{t_max, std::nullopt, progress.optical_depth};
  finish_hit(progress.exit, ray.origin, progress.distance);
  progress.exit.object = static_cast<std::uint32_t>(object);
  return Passage{progress.distance, progress.exit, progress.optical_depth};
}

}  // namespace frond
