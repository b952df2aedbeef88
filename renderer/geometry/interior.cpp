#include "renderer/geometry/interior.h"

#include <utility>

#include "renderer/geometry/exits.h"
#include "renderer/geometry/marches.h"
#include "scene/graph/leaves.h"

namespace frond {
namespace {

constexpr int kMostLeaves = 1 << 20;

// A ray's progress through a solid. Distances are the world's.
struct Progress {
  std::optional<Absorptions> absorptions;  // none: any leaf will do
  double t_max = kInfinity;
  double distance = 0;
  Color optical_depth{0};
  Hit exit{};  // of the last leaf

  int crossings_left = kMostLeaves;  // after which it is let out

  bool is_over() const { return distance >= t_max || crossings_left == 0; }
};

// Moves on to the end of the interval, if the ray is now in it. `material` is the leaf's, after inheritance.
bool cross_interval(const Interval& inside, MaterialId material, Progress& progress) {
  if (!(inside.near <= progress.distance && inside.far > progress.distance)) return false;
  const std::optional<Color> absorption = progress.absorptions ? (*progress.absorptions)[material] : Color(0);
  if (!absorption) return false;
  const double end = std::min(inside.far, progress.t_max);
  progress.optical_depth += *absorption * static_cast<float>(end - progress.distance);
  progress.distance = end;
  --progress.crossings_left;
  progress.exit = {.normal = -unit(inside.far_normal),
                   .margin = kFloatRounding,
                   .material_id = material,
                   .side = Side::kInside,
                   .tint = Color(1)};
  return true;
}

FROND_WIDE LaneMask children_holding(const Link& link, const Vec3f& point) {
  LaneMask holding = 0;
  const bool is_aligned = link.to == Link::To::kAlignedChildren;
  const Row* rows = link.slabs + (is_aligned ? 1 : 0);
  for (size_t first = 0; first < link.count; first += kLanes) {
    Row farthest{};
    const auto reach = [&](auto outside) {
      for_all_lanes([&](size_t slot) { farthest[slot] = max_of(farthest[slot], outside(slot)); });
    };
    for (size_t k = 0; k < link.slab_count && is_aligned; ++k, rows += 2) {
      const float along = point.dot({link.slabs[0][k], link.slabs[0][4 + k], link.slabs[0][8 + k]});
      reach([&](size_t slot) { return std::abs(along - rows[0][slot]) - rows[1][slot]; });
    }
    for (size_t k = 0; k < link.slab_count && !is_aligned; ++k, rows += 4) {
      reach([&](size_t slot) {
        return std::abs(point.dot({rows[0][slot], rows[1][slot], rows[2][slot]}) + rows[3][slot]) - 1;
      });
    }
    holding |= lanes_not_positive(farthest) << first;
  }
  return holding;
}

// Each of these returns whether the ray moved on. It is in the frame of the tier.

bool cross_packed_leaf(const Tier& tier, const Ray& ray, Progress& progress) {
  const Affine to_node = tier.to_node();
  const Ray in_cells{to_node(ray.origin), to_node.linear * ray.direction};
  const auto cross = [&](const Leaf& leaf, std::uint32_t number) {
    const Interval inside = interval_in(leaf.solid, {}, in_cells, 0, kWeld * to_node.linear[0][0]);
    if (!cross_interval(inside, leaf.material_id, progress)) return false;
    progress.exit.leaf = number;
    return true;
  };
  return any_packed_leaf_near(*tier.packed, in_cells.at(progress.distance), cross);
}

// All the way through, it has the material of the point where it starts.
bool cross_solid(const Tier& tier, const Ray& ray, Progress& progress) {
  const Ray in_set = tier.to_node() * ray;
  const double pace = in_set.direction.length();
  const Ray onward{in_set.at(progress.distance), in_set.direction / pace};
  const double limit = progress.absorptions ? (progress.t_max - progress.distance) * pace : 0;
  const std::optional<double> length = way_out(*tier.solid, onward, limit);
  if (!length) return false;
  std::array<EscapePoint, 2> ends{{{onward.origin}, {onward.at(*length)}}};
  describe(*tier.solid, ends);
  const double far = *length >= limit ? progress.t_max : progress.distance + *length / pace;
  if (!cross_interval({.far = far, .far_normal = onward.direction}, tier.solid->material_at(ends[0].trap),
                      progress))
    return false;
  const Hit exit = hit_on_solid(tier, ends[1], onward.direction, Side::kInside);
  progress.exit.normal = exit.normal;
  progress.exit.margin = exit.margin;
  return true;
}

bool cross_leaf(const Link& link, const Ray& ray, MaterialId inherited, Progress& progress) {
  const LeafBlocks& blocks = *link.blocks;
  const Vec3f point(ray.at(progress.distance));
  const bool is_quick = has_quick_exits(blocks.kind);
  // The ray's own direction may be past the range of floats.
  const double per_length = 1 / max_component(absolute(ray.direction));
  for (size_t first = 0; first < link.count; first += kLanes) {
    const size_t block = link.block + first / kLanes;
    const Exits exits = is_quick ? exits_from(blocks, block, point, Vec3f(ray.direction * per_length))
                                 : Exits{slots_near(blocks, block, point)};
    for (const size_t lane : EachLane{exits.holding}) {
      if (first + lane >= link.count) break;  // the spare slots
      const size_t slot = link.block * kLanes + first + lane;
      const MaterialId material =
          blocks.material_ids[slot] == kInherit ? inherited : blocks.material_ids[slot];
      const Interval inside = is_quick
                                  ? Interval{.far = progress.distance + exits.distance[lane] * per_length,
                                             .far_normal = Vec3(exits.normal.get(lane))}
                                  : interval_in(blocks, slot, ray, progress.distance, kWeld);
      if (!cross_interval(inside, material, progress)) continue;
      progress.exit.leaf = blocks.leaves[slot];
      return true;
    }
  }
  return false;
}

bool cross_instance(const TierInstance& instance, const Ray& outer, MaterialId inherited, Progress& progress);

bool cross_link(const Link& link, const Ray& ray, MaterialId inherited, Progress& progress) {
  if (link.to == Link::To::kLeaves) return cross_leaf(link, ray, inherited, progress);
  for (const size_t slot : EachLane{children_holding(link, Vec3f(ray.at(progress.distance)))}) {
    const Link& child = link.children[slot];
    if (child.instance->tier ? cross_instance(*child.instance, ray, inherited, progress)
                             : cross_link(child, ray, inherited, progress))
      return true;
  }
  return false;
}

bool cross_cut_tier(const Tier& tier, const Ray& ray, MaterialId inherited, Progress& progress) {
  const Interval kept = interval_in(tier.cuts, ray);
  if (!(kept.near <= progress.distance && kept.far > progress.distance)) return false;
  const double t_max = std::exchange(progress.t_max, std::min(progress.t_max, kept.far));
  const bool moved = cross_instance(tier.instances[0], ray, inherited, progress);
  progress.t_max = t_max;
  if (progress.distance < kept.far) return moved;
  progress.exit.normal = -kept.far_normal;
  progress.exit.margin = kDoubleRounding;
  return true;
}

bool cross_tier(const Tier& tier, const Ray& ray, MaterialId inherited, Progress& progress) {
  if (!tier.cuts.empty()) return cross_cut_tier(tier, ray, inherited, progress);
  if (tier.solid) return cross_solid(tier, ray, progress);
  if (tier.filled && progress.absorptions) {
    const Vec3 half = tier.bounds.size() / max_component(tier.bounds.size());
    return cross_interval(interval_in(Box(-half, half), ray, kWeld), inherited, progress);
  }
  bool moved = false;
  while (!progress.is_over() && (tier.packed ? cross_packed_leaf(tier, ray, progress)
                                             : cross_link(tier.top, ray, inherited, progress)))
    moved = true;
  return moved;
}

// This one takes the ray in the frame that holds the instance.
bool cross_instance(const TierInstance& instance, const Ray& outer, MaterialId inherited,
                    Progress& progress) {
  const Ray ray{instance.times(outer.origin - instance.center.xyz), instance.times(outer.direction)};
  if (!(max_component(absolute(ray.at(progress.distance)) - instance.tier->half) <= 0)) return false;
  if (instance.material_id != kInherit) inherited = instance.material_id;
  if (!cross_tier(*instance.tier, ray, inherited, progress)) return false;
  leave_instance(instance, progress.exit);
  return true;
}

}  // namespace

std::optional<Hit> leaf_holding(const TierInstance& instance, const Vec3& point) {
  constexpr Vec3 kAnyWay(0.48, 0.64, 0.6);
  Progress progress{.crossings_left = 1};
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
  const TierInstance& root = aggregate.models[object].root;
  Progress progress{absorptions, t_max};
  if (!root.tier || !cross_instance(root, ray, kInherit, progress)) return std::nullopt;
  if (progress.distance >= t_max) return Passage{t_max, std::nullopt, progress.optical_depth};
  finish_hit(progress.exit, ray.origin, progress.distance);
  progress.exit.object = static_cast<std::uint32_t>(object);
  return Passage{progress.distance, progress.exit, progress.optical_depth,
                 kMostLeaves - progress.crossings_left};
}

}  // namespace frond
