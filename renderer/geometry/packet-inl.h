// Rays that are nearly the same take each step together, a ray to a lane. Included once for each instruction
// set.
#if defined(FROND_PACKET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_PACKET_INL
#undef FROND_PACKET_INL
#else
#define FROND_PACKET_INL
#endif

#include "renderer/geometry/walk-inl.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

template <bool kAny>
class PacketWalk {
 public:
  explicit PacketWalk(Rays& rays) : rays_(rays) {}

  const Hit& hit(size_t lane) const { return hits_[lane]; }

  // These return the rays that hit something.
  LaneMask through(const TierInstance& instance, const Outside& outside, LaneMask lanes) {
    TierRays inside;
    lanes = enter_instance(instance, outside, rays_.t_max, lanes, inside);
    if (lanes == 0) return 0;
    const LaneMask found = visit(*instance.tier, instance.tier->top, inside, lanes);
    for (const size_t lane : EachLane{kAny ? 0 : found}) leave_instance(instance, hits_[lane]);
    return found;
  }

 private:
  struct Entered {
    Row near;
    LaneMask lanes;
  };

  LaneMask visit(const Tier& tier, const Link& link, TierRays& frame, LaneMask lanes) {
    if (link.to == Link::To::kChildren || link.to == Link::To::kAlignedChildren)
      return visit_children(tier, link, frame, lanes);
    if (link.to != Link::To::kLeaves || is_tested_alone(link.blocks->kind))
      return visit_alone(tier, link, frame, lanes);
    return with_kind(link.blocks->kind,
                     [&]<LeafKind kKind>() HWY_ATTR { return visit_blocks<kKind>(link, frame, lanes); });
  }

  // Adds, for each child, those of the rays from `at` that enter it.
  HWY_INLINE static void test_slabs(const Link& link, const TierRays& frame, size_t at, LaneMask lanes,
                                    std::array<Entered, kMostChildren>& children, LaneMask& entered) {
    const Wide3<Floats> o = load3(frame.o.data(), at), d = load3(frame.d.data(), at);
    const size_t slabs = link.slab_count;
    const auto for_each_child = [&](auto clip) HWY_ATTR {
      for (size_t slot = 0; slot < link.count; ++slot) {
        Span<Floats> span{splat(0.0f), load(frame.limit, at)};
        for (size_t k = 0; k < 3; ++k) clip(span, slot, k);
        for (size_t k = 3; k < slabs; ++k) clip(span, slot, k);
        const auto hit = span.near <= span.far;
        children[slot].lanes = (at == 0 ? 0 : children[slot].lanes) | (bits_of<float>(hit) << at & lanes);
        hn::Store(span.near, Tag<float>(), &children[slot].near[at]);
        entered |= LaneMask{children[slot].lanes != 0} << slot;
      }
    };
    if (link.to == Link::To::kChildren) {
      return for_each_child([&](Span<Floats>& span, size_t slot, size_t k) HWY_ATTR {
        const Row* const slab = link.slabs + 4 * (slot / kLanes * slabs + k);
        const auto number = [&](size_t row) HWY_ATTR { return splat(slab[row][slot % kLanes]); };
        clip_to_slab(span, {number(0), number(1), number(2)}, number(3), o, d);
      });
    }
    struct Projected {
      Floats start, per_pace;
    };
    // Never default-construct a struct of vectors: on ARM, GCC builds that constructor for the wrong target.
    const auto project = [&](size_t k) HWY_ATTR {
      const Wide3<Floats> normal = splat(Vec3f(link.slabs[0][k], link.slabs[0][4 + k], link.slabs[0][8 + k]));
      return Projected{dot(normal, o), splat(1.0f) / (dot(normal, d) + splat(kLeastPace))};
    };
    const std::array along{project(0), project(1), project(2), project(3)};
    for_each_child([&](Span<Floats>& span, size_t slot, size_t k) HWY_ATTR {
      const Row* const slab = link.slabs + 1 + 2 * (slot / kLanes * slabs + k);
      const auto& [start, per_pace] = along[std::min<size_t>(k, 3)];
      clip_to_aligned_slab(span, splat(slab[0][slot % kLanes]) - start, splat(slab[1][slot % kLanes]),
                           per_pace);
    });
  }

  LaneMask visit_children(const Tier& tier, const Link& link, TierRays& frame, LaneMask lanes) {
    std::array<Entered, kMostChildren> children;
    LaneMask entered = 0;
    for (size_t at = 0; at < kLanes; at += kWidth<float>)
      test_slabs(link, frame, at, lanes, children, entered);

    // Nearest first, for the first ray that enters each.
    std::array<std::int32_t, kMostChildren> order;
    size_t count = 0;
    for (const size_t slot : EachLane{entered}) {
      const float near = children[slot].near[*EachLane{children[slot].lanes}];
      const std::int32_t word =
          (std::bit_cast<std::int32_t>(near) & kNoChild & ~kSlotBits) | static_cast<std::int32_t>(slot);
      size_t place = count++;
      for (; !kAny && place > 0 && order[place - 1] > word; --place) order[place] = order[place - 1];
      order[place] = word;
    }
    LaneMask found = 0;
    for (const std::int32_t word : std::span(order).first(count)) {
      const auto slot = static_cast<size_t>(word & kSlotBits);
      LaneMask live = kAny ? ~found : 0;
      for (size_t at = 0; !kAny && at < kLanes; at += kWidth<float>)
        live |= bits_of<float>(load(children[slot].near, at) <= load(frame.limit, at)) << at;
      live &= children[slot].lanes;
      if (live == 0) continue;
      const Link& child = link.children[slot];
      if (child.instance->tier == nullptr) {
        found |= visit(tier, child, frame, live);
      } else {
        found |= lower_limits(
            frame,
            through(*child.instance, {frame.origin, frame.direction, &frame.start, &frame.rate}, live));
      }
    }
    return found;
  }

  // After hits that were found in another frame.
  LaneMask lower_limits(TierRays& frame, LaneMask found) const {
    for (size_t at = 0; !kAny && found != 0 && at < kLanes; at += kWidth<double>)
      store((load(rays_.t_max, at) - load(frame.start, at)) / load(frame.rate, at), frame.limit, at);
    return found;
  }

  template <LeafKind kKind>
  LaneMask visit_blocks(const Link& link, TierRays& frame, LaneMask lanes) {
    const Tag<std::int32_t> tag;
    const LeafBlocks& blocks = *link.blocks;
    Lanes<std::int32_t> slots;
    Row distances;
    LaneMask found = 0;
    for (size_t at = 0; at < kLanes; at += kWidth<float>) {
      if ((lanes >> at & first_lanes(kWidth<float>)) == 0) continue;
      const Wide3<Floats> d = load3(frame.d.data(), at);
      const WideRay ray{load3(frame.o.data(), at), d, reciprocal(d), splat(1.0f)};
      Floats nearest = load(frame.limit, at);
      Words slot_of = hn::Zero(tag);
      for (size_t slot = 0; slot < link.count; ++slot) {
        const Row* const rows = &blocks.rows[(link.block + slot / kLanes) * rows_of(kKind)];
        const Entry entry = enter_leaves<kKind>(
            blocks, [&](size_t row) HWY_ATTR { return splat(rows[row][slot % kLanes]); }, ray);
        const auto hit =
            hn::And(entry.valid, hn::And(entry.distance > splat(0.0f), entry.distance < nearest));
        nearest = hn::IfThenElse(hit, entry.distance, nearest);
        slot_of = hn::IfThenElse(hn::RebindMask(tag, hit), splat(static_cast<std::int32_t>(slot)), slot_of);
      }
      found |= bits_of<float>(nearest < load(frame.limit, at)) << at & lanes;
      hn::Store(nearest, Tag<float>(), &distances[at]);
      hn::Store(slot_of, tag, &slots[at]);
    }
    for (const size_t lane : EachLane{kAny ? 0 : found}) {
      frame.limit[lane] = distances[lane];
      rays_.t_max[lane] = frame.start[lane] + distances[lane] * frame.rate[lane];
      hits_[lane] = hit_at(blocks, link.block * kLanes + static_cast<size_t>(slots[lane]),
                           {frame.origin.get(lane), frame.direction.get(lane)});
    }
    return found;
  }

  // Grids, cuts, meshes and exact leaves gain nothing from a packet.
  LaneMask visit_alone(const Tier& tier, Link link, TierRays& frame, LaneMask lanes) {
    const TierInstance stay{.tier = &tier};
    link.instance = &stay;
    std::array<Frame, 8> few_frames;
    const size_t height = link.to == Link::To::kCut ? tier.height : 1;
    const auto many_frames =
        height > few_frames.size() ? std::make_unique_for_overwrite<Frame[]>(height) : nullptr;
    Walker walker;
    walker.frames = many_frames ? many_frames.get() : few_frames.data();
    LaneMask found = 0;
    for (const size_t lane : EachLane{lanes}) {
      walker.t_max = rays_.t_max[lane];
      begin_walk(walker, link, frame, lane);
      if (!walk_alone<kAny>(walker)) continue;
      found |= lane_bit(lane);
      if (kAny) continue;
      rays_.t_max[lane] = walker.t_max;
      hits_[lane] = nearest_hit(walker);
    }
    return lower_limits(frame, found);
  }

  Rays& rays_;
  std::array<Hit, kLanes> hits_;
};

template <bool kAny>
void walk_together(const TierInstance& root, Rays& rays, Hits* hits) {
  PacketWalk<kAny> walk(rays);
  const LaneMask found =
      walk.through(root, {rays.origin, rays.direction}, kAny ? rays.active & ~rays.found : rays.active);
  rays.found |= found;
  for (const size_t lane : EachLane{kAny ? 0 : found}) hits->set(lane, walk.hit(lane));
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
