#include "renderer/trace/descent.h"

#include <embree3/rtcore.h>

namespace frond {
namespace {

constexpr size_t kPacket = 8;
// As a limit, it tells Embree that a ray is finished.
constexpr float kDone = -std::numeric_limits<float>::infinity();

// What the callbacks need to know about the tier that Embree is walking.
struct TierWalk : RTCIntersectContext {
  Descent& descent;
  const Tier& tier;
  TierRays& frame;
  LaneMask found = 0;
};

// Returns the rays that hit, with their limits in this frame brought up to date.
LaneMask try_portal(Descent& descent, const Portal& portal, TierRays& frame, LaneMask lanes) {
  const LaneMask found =
      descend(descent, portal, {frame.origin, frame.direction, &frame.start, &frame.rate}, lanes);
  if (descent.hits == nullptr) return found;
  for (const size_t lane : EachLane{found}) {
    frame.limit[lane] = static_cast<float>((descent.limit[lane] - frame.start[lane]) / frame.rate[lane]);
  }
  return found;
}

// Embree may split a packet, so a ray's lane travels as its id.
void on_portal(RTCIntersectContext* context, const int* valid, RTCRayN* rays, unsigned count,
               unsigned index) {
  auto& walk = *static_cast<TierWalk*>(context);
  LaneMask lanes = 0;
  for (unsigned i = 0; i < count; ++i) lanes |= valid[i] != 0 ? lane_bit(RTCRayN_id(rays, count, i)) : 0;
  const LaneMask found = try_portal(walk.descent, walk.tier.portals[index], walk.frame, lanes);
  if (found == 0) return;
  walk.found |= found;
  for (unsigned i = 0; i < count; ++i) {
    const unsigned lane = RTCRayN_id(rays, count, i);
    if (valid[i] == 0 || (found & lane_bit(lane)) == 0) continue;
    RTCRayN_tfar(rays, count, i) = walk.descent.hits ? walk.frame.limit[lane] : kDone;
  }
}

void walk_one(TierWalk& walk, size_t lane) {
  const Vec3f o = walk.frame.o.get(lane);
  const Vec3f d = walk.frame.d.get(lane);
  RTCRayHit query;
  query.ray = {o.x, o.y, o.z, 0, d.x, d.y, d.z, 0, walk.frame.limit[lane], ~0u, static_cast<unsigned>(lane),
               0};
  query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
  if (walk.descent.hits) {
    rtcIntersect1(walk.tier.scene.get(), &walk, &query);
  } else {
    rtcOccluded1(walk.tier.scene.get(), &walk, &query.ray);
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
    // Without AVX, Embree ignores `valid` and goes by the limit.
    ray.tfar[i] = valid[i] != 0 ? frame.limit[lane] : kDone;
    ray.mask[i] = ~0u;
    ray.id[i] = static_cast<unsigned>(lane);
    ray.flags[i] = 0;
    query.hit.geomID[i] = RTC_INVALID_GEOMETRY_ID;
  }
  if (walk.descent.hits) {
    rtcIntersect8(valid.data(), walk.tier.scene.get(), &walk, &query);
  } else {
    rtcOccluded8(valid.data(), walk.tier.scene.get(), &walk, &ray);
  }
}

LaneMask walk_scene(Descent& descent, const Tier& tier, TierRays& frame, LaneMask lanes) {
  TierWalk walk{{}, descent, tier, frame};
  rtcInitIntersectContext(&walk);
  for (size_t first = 0; first < kLanes; first += kPacket) {
    const LaneMask some = lanes & first_lanes(kPacket) << first;
    const bool as_packet = without_first(without_first(some)) != 0;  // two rays are quicker one by one
    walk.flags = as_packet ? RTC_INTERSECT_CONTEXT_FLAG_COHERENT : RTC_INTERSECT_CONTEXT_FLAG_INCOHERENT;
    if (as_packet) walk_packet(walk, first, some);
    for (const size_t lane : EachLane{as_packet ? 0 : some}) walk_one(walk, lane);
  }
  return walk.found;
}

LaneMask try_cluster(Descent& descent, const Cluster& cluster, TierRays& frame, LaneMask lanes) {
  Slots slots;
  if (descent.hits == nullptr) return descent.kernels.any(cluster, frame, lanes, slots);
  const LaneMask found = descent.kernels.nearest(cluster, frame, lanes, slots);
  for (const size_t lane : EachLane{found}) {
    descent.limit[lane] = frame.start[lane] + frame.limit[lane] * frame.rate[lane];
    (*descent.hits)[lane] = {
        .normal = normal_at_entry(cluster, slots[lane], frame.origin.get(lane), frame.direction.get(lane)),
        .paint = cluster.paints[slots[lane]],
        .tint = Color(1)};
  }
  return found;
}

LaneMask try_tier(Descent& descent, const Tier& tier, TierRays& frame, LaneMask lanes) {
  LaneMask found = 0;
  // A ray that any hit satisfies looks no further.
  const auto open = [&] { return descent.hits ? lanes : lanes & ~found; };
  for (const Cluster& cluster : tier.clusters) found |= try_cluster(descent, cluster, frame, open());
  if (tier.scene) return found | walk_scene(descent, tier, frame, open());
  for (const Portal& portal : tier.portals) found |= try_portal(descent, portal, frame, open());
  return found;
}

}  // namespace

LaneMask descend(Descent& descent, const Portal& portal, const Outside& outside, LaneMask lanes) {
  TierRays frame;
  const LaneMask entered = descent.kernels.enter(portal, outside, descent.limit, lanes, frame);
  if (entered == 0) return 0;
  LaneMask found = 0;
  if (descent.coherent) {
    found = try_tier(descent, *portal.tier, frame, entered);
  } else {
    for (const size_t lane : EachLane{entered})
      found |= try_tier(descent, *portal.tier, frame, lane_bit(lane));
  }
  if (descent.hits == nullptr) return found;
  for (const size_t lane : EachLane{found}) {
    Hit& hit = (*descent.hits)[lane];
    hit.normal = transpose_times(portal.linear, hit.normal);
    hit.tint *= portal.tint;
    hit.object += portal.object;
    if (hit.paint == kInherit) hit.paint = portal.paint;
  }
  return found;
}

void intersect_portal(const RTCIntersectFunctionNArguments* arguments) {
  on_portal(arguments->context, arguments->valid, RTCRayHitN_RayN(arguments->rayhit, arguments->N),
            arguments->N, arguments->primID);
}

void occlude_portal(const RTCOccludedFunctionNArguments* arguments) {
  on_portal(arguments->context, arguments->valid, arguments->ray, arguments->N, arguments->primID);
}

}  // namespace frond
