#include "renderer/trace/descent.h"

#include <embree3/rtcore.h>

namespace frond {
namespace {

// Fewer rays than this are quicker one by one.
constexpr int kLeastPacket = 4;

// What the callbacks need to know about the tier that Embree is walking.
struct TierWalk : RTCIntersectContext {
  Descent& descent;
  const Tier& tier;
  Frame& frame;
  LaneMask found = 0;
};

// Returns the rays that hit, with their limits in this frame brought up to date.
LaneMask try_portal(Descent& descent, const Portal& portal, Frame& frame, LaneMask lanes) {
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
    RTCRayN_tfar(rays, count, i) =
        walk.descent.hits ? walk.frame.limit[lane] : -std::numeric_limits<float>::infinity();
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

void walk_packet(TierWalk& walk, LaneMask lanes) {
  const Frame& frame = walk.frame;
  RTCRayHit16 query;
  RTCRay16& ray = query.ray;
  Lanes<int> valid;
  for (size_t lane = 0; lane < kLanes; ++lane) {
    valid[lane] = (lanes & lane_bit(lane)) != 0 ? -1 : 0;
    ray.org_x[lane] = frame.o[0][lane];
    ray.org_y[lane] = frame.o[1][lane];
    ray.org_z[lane] = frame.o[2][lane];
    ray.dir_x[lane] = frame.d[0][lane];
    ray.dir_y[lane] = frame.d[1][lane];
    ray.dir_z[lane] = frame.d[2][lane];
    ray.tnear[lane] = ray.time[lane] = 0;
    ray.tfar[lane] = frame.limit[lane];
    ray.mask[lane] = ~0u;
    ray.id[lane] = static_cast<unsigned>(lane);
    ray.flags[lane] = 0;
    query.hit.geomID[lane] = RTC_INVALID_GEOMETRY_ID;
  }
  if (walk.descent.hits) {
    rtcIntersect16(valid.data(), walk.tier.scene.get(), &walk, &query);
  } else {
    rtcOccluded16(valid.data(), walk.tier.scene.get(), &walk, &ray);
  }
}

LaneMask walk_scene(Descent& descent, const Tier& tier, Frame& frame, LaneMask lanes) {
  TierWalk walk{{}, descent, tier, frame};
  rtcInitIntersectContext(&walk);
  if (std::popcount(lanes) >= kLeastPacket) {
    walk.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
    walk_packet(walk, lanes);
  } else {
    for (const size_t lane : EachLane{lanes}) walk_one(walk, lane);
  }
  return walk.found;
}

LaneMask try_cluster(Descent& descent, const Cluster& cluster, Frame& frame, LaneMask lanes) {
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

LaneMask try_tier(Descent& descent, const Tier& tier, Frame& frame, LaneMask lanes) {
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
  Frame frame;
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
