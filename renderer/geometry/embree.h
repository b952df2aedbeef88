// Embree 3 or 4, whichever the system has. They differ only in how a query gets its context.
#pragma once

#if FROND_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

namespace frond {

#if FROND_EMBREE_VERSION >= 4

using QueryContext = RTCRayQueryContext;

inline void init_context(QueryContext& context) { rtcInitRayQueryContext(&context); }

inline void intersect_one(RTCScene scene, QueryContext& context, RTCRayHit& query) {
  RTCIntersectArguments arguments{RTC_RAY_QUERY_FLAG_INCOHERENT, RTC_FEATURE_FLAG_ALL, &context};
  rtcIntersect1(scene, &query, &arguments);
}

inline void occlude_one(RTCScene scene, QueryContext& context, RTCRay& ray) {
  RTCOccludedArguments arguments{RTC_RAY_QUERY_FLAG_INCOHERENT, RTC_FEATURE_FLAG_ALL, &context};
  rtcOccluded1(scene, &ray, &arguments);
}

inline void intersect_packet(const int* valid, RTCScene scene, QueryContext& context, RTCRayHit8& query) {
  RTCIntersectArguments arguments{RTC_RAY_QUERY_FLAG_COHERENT, RTC_FEATURE_FLAG_ALL, &context};
  rtcIntersect8(valid, scene, &query, &arguments);
}

inline void occlude_packet(const int* valid, RTCScene scene, QueryContext& context, RTCRay8& rays) {
  RTCOccludedArguments arguments{RTC_RAY_QUERY_FLAG_COHERENT, RTC_FEATURE_FLAG_ALL, &context};
  rtcOccluded8(valid, scene, &rays, &arguments);
}

#else

using QueryContext = RTCIntersectContext;

inline void init_context(QueryContext& context) { rtcInitIntersectContext(&context); }

inline void intersect_one(RTCScene scene, QueryContext& context, RTCRayHit& query) {
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_INCOHERENT;
  rtcIntersect1(scene, &context, &query);
}

inline void occlude_one(RTCScene scene, QueryContext& context, RTCRay& ray) {
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_INCOHERENT;
  rtcOccluded1(scene, &context, &ray);
}

inline void intersect_packet(const int* valid, RTCScene scene, QueryContext& context, RTCRayHit8& query) {
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  rtcIntersect8(valid, scene, &context, &query);
}

inline void occlude_packet(const int* valid, RTCScene scene, QueryContext& context, RTCRay8& rays) {
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  rtcOccluded8(valid, scene, &context, &rays);
}

#endif

}  // namespace frond
