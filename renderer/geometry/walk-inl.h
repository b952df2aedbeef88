// Many rays walk in turn, a step each, so that the processor always has work that does not wait on a guess.
// No ray can change what another finds. Included once for each instruction set.
#if defined(FROND_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_WALK_INL
#undef FROND_WALK_INL
#else
#define FROND_WALK_INL
#endif

#include <memory>
#include "renderer/geometry/instance-inl.h"
#include "renderer/geometry/steps-inl.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

inline constexpr size_t kWalkers = 16;

using WalkerRoom = std::array<Walker*, kWalkers + 1>;

// Its items lie elsewhere, so that its end can stay in a register.
struct WalkerList {
  Walker** first;
  Walker** end = first;

  HWY_INLINE void add(size_t zero_or_one, Walker* walker) {
    *end = walker;
    end += zero_or_one;
  }
  // Empties it, and gives what it held.
  HWY_INLINE std::span<Walker*> take() { return {first, std::exchange(end, first)}; }
};

HWY_INLINE void begin_walk(Walker& walker, const Link& root, const TierRays& rays, size_t lane) {
  Frame& frame = walker.frames[0];
  frame.origin = Double4{rays.origin[0][lane], rays.origin[1][lane], rays.origin[2][lane], 0};
  frame.start = rays.start[lane];
  frame.end = kInfinity;
  frame.link = &root;
  frame.back = nullptr;
  walker.lane = static_cast<std::uint32_t>(lane);
  walker.hit_frame = nullptr;
  frame.direction = Double4{rays.direction[0][lane], rays.direction[1][lane], rays.direction[2][lane], 0};
  frame.rate = rays.rate[lane];
  frame.per_rate = 1 / frame.rate;
  walker.frame = &frame;
  round_ray(walker, frame);
}

// Returns whether the ray hit something.
template <bool kAny>
HWY_INLINE bool step_at_leaves(Walker& walker) {
  Frame& frame = *walker.frame;
  walker.frame = frame.back;
  const bool found = test_leaves<kAny>(walker, frame);
  // A hit may have emptied the frames above.
  if (!kAny && found) walker.frame = frame.back;
  if (kAny) walker.frame = pick<Frame>(found, nullptr, walker.frame);
  return found;
}

// The same steps for a ray that has no others to take turns with. Returns whether it hit something.
template <bool kAny>
HWY_NOINLINE bool walk_alone(Walker& walker) {
  for (bool found = false;;) {
    const Link::To to = walker.frame->link->to;
    if (to == Link::To::kAlignedChildren) {
      project_ray(walker);
      test_aligned_children(walker);
    } else if (to == Link::To::kChildren) {
      test_children(walker);
    } else {
      found |= step_at_leaves<kAny>(walker);
    }
    if (walker.frame == nullptr) return found;
    choose_child(walker);
    transform_ray(walker);
    settle_in(walker);
  }
}

template <bool kAny>
void walk_in_turn(const TierInstance& instance, std::span<Rays> packets, Hits* hits,
                  std::vector<PendingMarch>& marches) {
  Link root = instance.tier->top;
  root.instance = &instance;
  const size_t height = instance.tier->height;
  const size_t most = packets.size() == 1
                          ? std::min<size_t>(kWalkers, static_cast<size_t>(std::popcount(packets[0].active)))
                          : kWalkers;
  std::array<Walker, kWalkers> walkers;
  std::array<Frame, 16 * kWalkers> few_frames;
  const auto many_frames =
      most * height > few_frames.size() ? std::make_unique_for_overwrite<Frame[]>(most * height) : nullptr;
  Frame* const frames = many_frames ? many_frames.get() : few_frames.data();

  std::array<WalkerRoom, 6> rooms;
  WalkerList idle{rooms[0].data()}, going{rooms[1].data()}, done{rooms[2].data()};
  std::array<WalkerList, 3> before{{{rooms[3].data()}, {rooms[4].data()}, {rooms[5].data()}}};
  WalkerList &at_children = before[0], &at_aligned = before[1], &at_leaves = before[2];
  for (size_t i = 0; i < most; ++i) {
    walkers[i].frames = frames + i * height;
    walkers[i].marches = &marches;
    idle.add(1, &walkers[i]);
  }
  const auto before_test = [&](Walker* walker) HWY_ATTR {
    before[std::min<size_t>(static_cast<size_t>(walker->frame->link->to), 2)].add(1, walker);
  };
  const auto after_test = [&](Walker* walker) HWY_ATTR {
    const size_t goes_on = opaque(walker->frame != nullptr);
    going.add(goes_on, walker);
    done.add(1 - goes_on, walker);
  };
  const auto finish = [&](const Walker& walker) HWY_ATTR {
    if (kAny || walker.hit_frame == nullptr) return;
    packets[walker.packet].t_max[walker.lane] = walker.t_max;
    hits[walker.packet].set(walker.lane, nearest_hit(walker));
  };

  TierRays entering;
  LaneMask waiting = 0;  // of the last packet that was begun
  for (size_t begun = 0;;) {
    while (idle.end != idle.first && (waiting != 0 || begun < packets.size())) {
      if (waiting == 0) {
        const Rays& rays = packets[begun++];
        waiting = enter_instance(instance, {rays.origin, rays.direction}, rays.t_max,
                                 kAny ? rays.active & ~rays.found : rays.active, entering);
        continue;
      }
      Walker* const walker = *--idle.end;
      const size_t lane = *EachLane{std::exchange(waiting, without_first(waiting))};
      walker->packet = begun - 1;
      walker->t_max = packets[begun - 1].t_max[lane];
      begin_walk(*walker, root, entering, lane);
      before_test(walker);
    }
    if (idle.end == idle.first + most) return;

    // Taking turns does not pay for the last few.
    if (idle.end + 2 >= idle.first + most && waiting == 0 && begun == packets.size()) {
      for (const std::span<Walker*> left : {at_children.take(), at_aligned.take(), at_leaves.take()}) {
        for (Walker* const walker : left) {
          packets[walker->packet].found |= LaneMask{walk_alone<kAny>(*walker)} << walker->lane;
          finish(*walker);
        }
      }
      return;
    }

    // Each loop is short, so that the processor sees far enough ahead to overlap several rays.
    const std::span<Walker*> parents = at_children.take(), aligned = at_aligned.take(),
                             leafy = at_leaves.take();
    for (Walker* const walker : aligned) project_ray(*walker);
    for (Walker* const walker : aligned) test_aligned_children(*walker);
    for (Walker* const walker : parents) test_children(*walker);
    for (Walker* const walker : leafy) {
      packets[walker->packet].found |= LaneMask{step_at_leaves<kAny>(*walker)} << walker->lane;
    }
    for (Walker* const walker : aligned) after_test(walker);
    for (Walker* const walker : parents) after_test(walker);
    for (Walker* const walker : leafy) after_test(walker);

    const std::span<Walker*> descending = going.take();
    for (Walker* const walker : descending) choose_child(*walker);
    for (Walker* const walker : descending.first(instance.tier->outgrows_cache ? descending.size() : 0))
      prefetch_child(*walker);
    for (Walker* const walker : descending) {
      transform_ray(*walker);
      settle_in(*walker);
      before_test(walker);
    }
    for (Walker* const walker : done.take()) {
      idle.add(1, walker);
      finish(*walker);
    }
  }
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
