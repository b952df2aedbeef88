// Walking a bvh with any number of rays. Each step tests one ray against all of a node's children, and
// the rays share one stack, so the branches that are hard to predict are paid for once. Included once for
// each instruction set.
#if defined(FROND_BVH16_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_BVH16_INL
#undef FROND_BVH16_INL
#else
#define FROND_BVH16_INL
#endif

#include "renderer/geometry/kernels.h"
#include "renderer/geometry/leaves-inl.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

struct Visit {
  BvhRef ref;
  LaneMask lanes;
  float near;  // the least over its lanes
};

HWY_INLINE WideRay ray_in(const TierRays& frame, size_t lane) {
  return {splat(frame.o.get(lane)), splat(frame.d.get(lane)), splat(frame.inverse_d.get(lane))};
}

// Pushes the children that any of the rays enter; for kSorted, with the nearest on top.
template <bool kSorted>
HWY_INLINE Visit* push_children(const WideNode& node, const TierRays& frame, LaneMask lanes, Visit* top) {
  const Tag<std::uint32_t> words;
  Lanes<LaneMask> lanes_of;
  Row near_of;
  LaneMask entered = 0;
  for (size_t at = 0; at < kLanes; at += kWidth<float>) {
    const auto center = load3(node.center.data(), at);
    const auto half = load3(node.half.data(), at);
    auto who = hn::Zero(words);
    Floats nearest = splat(8.0f);
    for (const size_t lane : EachLane{lanes}) {
      const WideRay ray = ray_in(frame, lane);
      const Span span = span_in_box(minus(center, ray.origin), half, ray.inverse_d);
      const auto hit = hn::Max(span.near, splat(0.0f)) <= hn::Min(span.far, splat(frame.t_max[lane]));
      who = hn::IfThenElse(hn::RebindMask(words, hit), hn::Or(who, splat(lane_bit(lane))), who);
      nearest = hn::IfThenElse(hit, hn::Min(nearest, span.near), nearest);
      entered |= bits_of<float>(hit) << at;
    }
    hn::Store(who, words, &lanes_of[at]);
    hn::Store(nearest, Tag<float>(), &near_of[at]);
  }
  Visit* const bottom = top;
  for (const size_t slot : EachLane{entered}) {
    Visit* place = top++;
    for (; kSorted && place != bottom && place[-1].near < near_of[slot]; --place) *place = place[-1];
    *place = {node.children[slot], lanes_of[slot], near_of[slot]};
  }
  return top;
}

// The same as enter_block, where the block holds only boxes.
template <bool kAny>
HWY_INLINE bool enter_exact_block(const Bvh16& bvh, size_t block, const WideRay& ray, TierRays& frame,
                                  size_t lane, Slots& slots) {
  const Row* rows = &bvh.rows[block * rows_of(LeafKind::kExact)];
  Row near_of;
  LaneMask boxes = 0;
  for (size_t at = 0; at < kLanes; at += kWidth<float>) {
    const Span span = span_in_box(minus(load3(rows, at), ray.origin), load3(rows + 3, at), ray.inverse_d);
    boxes |= bits_of<float>(hn::Max(span.near, splat(0.0f)) <= span.far) << at;
    hn::Store(span.near, Tag<float>(), &near_of[at]);
  }
  bool found = false;
  const size_t first = block * kLanes;
  for (const size_t slot : EachLane{boxes}) {
    if (slot > 0 && bvh.leaves[first + slot] == bvh.leaves[first]) break;  // the spare slots
    if (near_of[slot] > frame.t_max[lane] || !enter_exactly(bvh, first + slot, frame, lane)) continue;
    if (kAny) return true;
    slots[lane] = static_cast<std::uint32_t>(first + slot);
    found = true;
  }
  return found;
}

// Whether the ray enters a leaf of the block within its t_max.
template <LeafKind kKind, bool kAny>
HWY_INLINE bool enter_block(const Bvh16& bvh, size_t block, const WideRay& ray, TierRays& frame, size_t lane,
                            Slots& slots) {
  if constexpr (kKind == LeafKind::kExact)
    return enter_exact_block<kAny>(bvh, block, ray, frame, lane, slots);
  bool found = false;
  for (size_t at = 0; at < kLanes; at += kWidth<float>) {
    const Entry entry = enter_leaves<kKind>(bvh, block, at, ray);
    const Floats t_max = splat(frame.t_max[lane]);
    const auto hit = hn::And(entry.valid, hn::And(entry.distance > splat(0.0f), entry.distance < t_max));
    if (hn::AllFalse(Tag<float>(), hit)) continue;
    if (kAny) return true;
    const Floats distances = hn::IfThenElse(hit, entry.distance, t_max);
    const Floats nearest = hn::MinOfLanes(Tag<float>(), distances);
    frame.t_max[lane] = hn::GetLane(nearest);
    slots[lane] =
        static_cast<std::uint32_t>(block * kLanes + at + *EachLane{bits_of<float>(distances == nearest)});
    found = true;
  }
  return found;
}

template <LeafKind kKind, bool kAny>
LaneMask walk_together(const Bvh16& bvh, TierRays& frame, LaneMask lanes, Slots& slots) {
  std::array<Visit, kLanes * kMostBvhDepth> stack;
  Visit* top = stack.data();
  *top++ = {bvh.root, lanes, 0};
  LaneMask found = 0;
  while (top != stack.data()) {
    const Visit visit = *--top;
    LaneMask live = visit.lanes & ~found;
    if constexpr (!kAny) {
      live = 0;
      for (size_t at = 0; at < kLanes; at += kWidth<float>) {
        live |= bits_of<float>(splat(visit.near) <= load(frame.t_max, at)) << at & visit.lanes;
      }
    }
    if (live == 0) continue;
    if ((visit.ref & kBlockBit) == 0) {
      top = push_children<!kAny>(bvh.nodes[visit.ref], frame, live, top);
      continue;
    }
    for (const size_t lane : EachLane{live}) {
      found |= LaneMask{enter_block<kKind, kAny>(bvh, visit.ref & ~kBlockBit, ray_in(frame, lane), frame,
                                                 lane, slots)}
               << lane;
    }
    if (kAny && found == lanes) break;
  }
  return found;
}

// A ray on its own stays in registers, and goes straight on to the nearest child.
template <LeafKind kKind, bool kAny>
bool walk_alone(const Bvh16& bvh, TierRays& frame, size_t lane, Slots& slots) {
  struct Pending {
    BvhRef ref;
    float near;
  };
  std::array<Pending, kLanes * kMostBvhDepth> stack;
  Pending* top = stack.data();
  const WideRay ray = ray_in(frame, lane);
  bool found = false;
  for (BvhRef ref = bvh.root;; ref = (--top)->ref) {
    while ((ref & kBlockBit) == 0) {
      const WideNode& node = bvh.nodes[ref];
      Row near_of;
      LaneMask entered = 0;
      for (size_t at = 0; at < kLanes; at += kWidth<float>) {
        const Span span = span_in_box(minus(load3(node.center.data(), at), ray.origin),
                                      load3(node.half.data(), at), ray.inverse_d);
        entered |=
            bits_of<float>(hn::Max(span.near, splat(0.0f)) <= hn::Min(span.far, splat(frame.t_max[lane])))
            << at;
        hn::Store(span.near, Tag<float>(), &near_of[at]);
      }
      if (entered == 0) break;
      Pending nearest{node.children[*EachLane{entered}], near_of[*EachLane{entered}]};
      Pending* const bottom = top;
      for (const size_t slot : EachLane{without_first(entered)}) {
        Pending other{node.children[slot], near_of[slot]};
        if (!kAny && other.near < nearest.near) std::swap(other, nearest);
        Pending* place = top++;
        for (; !kAny && place != bottom && place[-1].near < other.near; --place) *place = place[-1];
        *place = other;
      }
      ref = nearest.ref;
    }
    if ((ref & kBlockBit) != 0)
      found |= enter_block<kKind, kAny>(bvh, ref & ~kBlockBit, ray, frame, lane, slots);
    while (!kAny && top != stack.data() && top[-1].near > frame.t_max[lane]) --top;
    if (top == stack.data() || (kAny && found)) return found;
  }
}

template <LeafKind kKind, bool kAny>
LaneMask walk(const Bvh16& bvh, TierRays& frame, LaneMask lanes, Slots& slots) {
  if (lanes == 0) return 0;
  if (without_first(lanes) != 0) return walk_together<kKind, kAny>(bvh, frame, lanes, slots);
  return walk_alone<kKind, kAny>(bvh, frame, *EachLane{lanes}, slots) ? lanes : 0;
}

template <bool kAny>
LaneMask walk_any_kind(const Bvh16& bvh, TierRays& frame, LaneMask lanes, Slots& slots) {
  switch (bvh.kind) {
    case LeafKind::kSphere:
      return walk<LeafKind::kSphere, kAny>(bvh, frame, lanes, slots);
    case LeafKind::kBox:
      return walk<LeafKind::kBox, kAny>(bvh, frame, lanes, slots);
    case LeafKind::kEllipsoid:
      return walk<LeafKind::kEllipsoid, kAny>(bvh, frame, lanes, slots);
    case LeafKind::kCube:
      return walk<LeafKind::kCube, kAny>(bvh, frame, lanes, slots);
    case LeafKind::kPolytope:
      return walk<LeafKind::kPolytope, kAny>(bvh, frame, lanes, slots);
    case LeafKind::kBranch:
      return walk<LeafKind::kBranch, kAny>(bvh, frame, lanes, slots);
    case LeafKind::kExact:
      return walk<LeafKind::kExact, kAny>(bvh, frame, lanes, slots);
  }
  return 0;
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
