// Embree 3 or 4, whichever the system has. They differ only in how a query gets its context.
#pragma once

#if FROND_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

namespace frond {

inline void intersect_one(RTCScene scene, RTCRayHit& query) {
#if FROND_EMBREE_VERSION >= 4
  rtcIntersect1(scene, &query);
#else
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  rtcIntersect1(scene, &context, &query);
#endif
}

}  // namespace frond
