#include "renderer/geometry/traversal.h"

#include "renderer/geometry/cut.h"
#include "renderer/geometry/embree.h"

namespace frond {
namespace {

constexpr size_t kPacket = 8;
// As a t_max, it tells Embree that a ray is finished.
constexpr float kDone = -std::numeric_limits<float>::infinity();

// What the callbacks need to know about the tier that Embree is walking.
struct TierWalk : QueryContext {
  Traversal& traversal;
  const Tier& tier;
  TierRays& frame;
  LaneMask found = 0;
};

// Returns the rays that hit, with their limits in this frame brought up to date.
LaneMask try_instance(Traversal& traversal, const TierInstance& instance, TierRays& frame, LaneMask lanes) {
  const LaneMask found =
      traverse(traversal, instance, {frame.origin, frame.direction, &frame.start, &frame.rate}, lanes);
  if (traversal.hits == nullptr) return found;
  for (const size_t lane : EachLane{found}) {
    frame.t_max[lane] = static_cast<float>((traversal.t_max[lane] - frame.start[lane]) / frame.rate[lane]);
  }
  return found;
}

// Embree may split a packet, so a ray's lane travels as its id.
void on_instance(QueryContext* context, const int* valid, RTCRayN* rays, unsigned count, unsigned index) {
  auto& walk = *static_cast<TierWalk*>(context);
  LaneMask lanes = 0;
  for (unsigned i = 0; i < count; ++i) lanes |= valid[i] != 0 ? lane_bit(RTCRayN_id(rays, count, i)) : 0;
  const LaneMask found = try_instance(walk.traversal, walk.tier.instances[index], walk.frame, lanes);
  if (found == 0) return;
  walk.found |= found;
  for (unsigned i = 0; i < count; ++i) {
    const unsigned lane = RTCRayN_id(rays, count, i);
    if (valid[i] == 0 || (found & lane_bit(lane)) == 0) continue;
    RTCRayN_tfar(rays, count, i) = walk.traversal.hits ? walk.frame.t_max[lane] : kDone;
  }
}

void walk_one(TierWalk& walk, size_t lane) {
  const Vec3f o = walk.frame.o.get(lane);
  const Vec3f d = walk.frame.d.get(lane);
  RTCRayHit query;
  query.ray = {o.x, o.y, o.z, 0, d.x, d.y, d.z, 0, walk.frame.t_max[lane], ~0u, static_cast<unsigned>(lane),
               0};
  query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
  if (walk.traversal.hits) {
    intersect_one(walk.tier.scene.get(), walk, query);
  } else {
    occlude_one(walk.tier.scene.get(), walk, query.ray);
  }
}

// The eight lanes from `first`.
void walk_packet(TierWalk& walk, size_t first, LaneMask lanes) {
  const TierRays& frame = walk.frame;
  RTCRayHit8 query;
  RTCRay8& ray = query.ray;
  alignas(32) std::array<int, kPacket> valid;
  for (size_t i = 0; i < kPacket; ++i) {
    const size_t lane = first + i;
    valid[i] = (lanes & lane_bit(lane)) != 0 ? -1 : 0;
    ray.org_x[i] = frame.o[0][lane];
    ray.org_y[i] = frame.o[1][lane];
    ray.org_z[i] = frame.o[2][lane];
    ray.dir_x[i] = frame.d[0][lane];
    ray.dir_y[i] = frame.d[1][lane];
    ray.dir_z[i] = frame.d[2][lane];
    ray.tnear[i] = ray.time[i] = 0;
    // Without AVX, Embree ignores `valid` and goes by the t_max.
    ray.tfar[i] = valid[i] != 0 ? frame.t_max[lane] : kDone;
    ray.mask[i] = ~0u;
    ray.id[i] = static_cast<unsigned>(lane);
    ray.flags[i] = 0;
    query.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
  }
  if (walk.traversal.hits) {
    intersect_packet(valid.data(), walk.tier.scene.get(), walk, query);
  } else {
    occlude_packet(valid.data(), walk.tier.scene.get(), walk, ray);
  }
}

LaneMask walk_scene(Traversal& traversal, const Tier& tier, TierRays& frame, LaneMask lanes) {
  TierWalk walk{{}, traversal, tier, frame};
  init_context(walk);
  for (size_t first = 0; first < kLanes; first += kPacket) {
    const LaneMask some = lanes & first_lanes(kPacket) << first;
    const bool as_packet = without_first(without_first(some)) != 0;  // two rays are quicker one by one
    if (as_packet) walk_packet(walk, first, some);
    for (const size_t lane : EachLane{as_packet ? 0 : some}) walk_one(walk, lane);
  }
  return walk.found;
}

LaneMask try_bvh(Traversal& traversal, const Bvh16& bvh, TierRays& frame, LaneMask lanes) {
  const bool exact = bvh.kind == LeafKind::kExact;
  for (const size_t lane : EachLane{exact ? lanes : 0})
    frame.exact_t_max[lane] = (traversal.t_max[lane] - frame.start[lane]) / frame.rate[lane];
  Slots slots;
  if (traversal.hits == nullptr) return traversal.kernels.any(bvh, frame, lanes, slots);
  const LaneMask found = traversal.kernels.nearest(bvh, frame, lanes, slots);
  for (const size_t lane : EachLane{found}) {
    const size_t slot = slots[lane];
    const double distance = exact ? frame.exact_t_max[lane] : frame.t_max[lane];
    traversal.t_max[lane] = frame.start[lane] + distance * frame.rate[lane];
    (*traversal.hits)[lane] = {
        .normal = exact ? unit(frame.exact_normal.get(lane))
                        : normal_at_entry(bvh, slot, frame.origin.get(lane), frame.direction.get(lane)),
        .margin = exact && !bvh.source.mesh->triangles ? kDoubleRounding : kFloatRounding,
        .leaf = bvh.leaves[slot],
        .material_id = bvh.material_ids[slot],
        .tint = Color(1)};
  }
  return found;
}

LaneMask try_grid(Traversal& traversal, const Node& node, TierRays& frame, LaneMask lanes) {
  const BeadGrid& grid = *node.grid;
  const double cells_per_unit = max_component(node.bounds.size()) / 2;
  LaneMask found = 0;
  for (const size_t lane : EachLane{lanes}) {
    const Ray ray{node.bounds.center() + frame.origin.get(lane) * cells_per_unit, frame.direction.get(lane)};
    GridHit hit{static_cast<float>(frame.t_max[lane] * cells_per_unit)};
    if (!traversal.kernels.packed(grid, node.bead_shape, ray, frame.inverse_d.get(lane), !traversal.hits,
                                  hit))
      continue;
    found |= lane_bit(lane);
    if (traversal.hits == nullptr) continue;
    traversal.t_max[lane] = frame.start[lane] + hit.distance / cells_per_unit * frame.rate[lane];
    const Ray from_bead{ray.origin - hit.corner - center_in_brick(grid, hit.bead), ray.direction};
    (*traversal.hits)[lane] = {.normal = normal_at_entry(node.bead_shape, grid.diameter / 2, from_bead),
                               .margin = kFloatRounding,
                               .leaf = hit.bead,
                               .material_id = material_of(grid, hit.bead),
                               .tint = Color(1)};
  }
  return found;
}

LaneMask try_tier(Traversal& traversal, const Tier& tier, TierRays& frame, LaneMask lanes) {
  if (!tier.cuts.empty()) return try_cut_tier(traversal, tier, frame, lanes);
  if (tier.packed) return try_grid(traversal, *tier.packed, frame, lanes);
  LaneMask found = 0;
  // A ray that any hit satisfies looks no further.
  const auto open = [&] { return traversal.hits ? lanes : lanes & ~found; };
  for (const Bvh16& bvh : tier.bvhs) found |= try_bvh(traversal, bvh, frame, open());
  if (tier.scene) return found | walk_scene(traversal, tier, frame, open());
  for (const TierInstance& instance : tier.instances)
    found |= try_instance(traversal, instance, frame, open());
  return found;
}

}  // namespace

LaneMask traverse(Traversal& traversal, const TierInstance& instance, const Outside& outside,
                  LaneMask lanes) {
  TierRays frame;
  const LaneMask entered = traversal.kernels.enter(instance, outside, traversal.t_max, lanes, frame);
  if (entered == 0) return 0;
  LaneMask found = 0;
  if (traversal.coherent) {
    found = try_tier(traversal, *instance.tier, frame, entered);
  } else {
    for (const size_t lane : EachLane{entered})
      found |= try_tier(traversal, *instance.tier, frame, lane_bit(lane));
  }
  if (traversal.hits == nullptr) return found;
  for (const size_t lane : EachLane{found}) leave_instance(instance, (*traversal.hits)[lane]);
  return found;
}

bool enter_exactly(const Bvh16& bvh, size_t slot, TierRays& frame, size_t lane) {
  const Interval inside = interval_in(bvh, slot, {frame.origin.get(lane), frame.direction.get(lane)});
  if (inside.is_empty() || inside.near <= 0 || inside.near >= frame.exact_t_max[lane]) return false;
  frame.exact_t_max[lane] = inside.near;
  frame.t_max[lane] = static_cast<float>(inside.near);
  frame.exact_normal.set(lane, inside.near_normal);
  return true;
}

void intersect_instance(const RTCIntersectFunctionNArguments* arguments) {
  on_instance(arguments->context, arguments->valid, RTCRayHitN_RayN(arguments->rayhit, arguments->N),
              arguments->N, arguments->primID);
}

void occlude_instance(const RTCOccludedFunctionNArguments* arguments) {
  on_instance(arguments->context, arguments->valid, arguments->ray, arguments->N, arguments->primID);
}

}  // namespace frond
