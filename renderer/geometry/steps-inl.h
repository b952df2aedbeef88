// The steps of one ray down the links. The common ones have no branch that depends on the ray. Included once
// for each instruction set.
#if defined(FROND_STEPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_STEPS_INL
#undef FROND_STEPS_INL
#else
#define FROND_STEPS_INL
#endif

#include "renderer/geometry/grid-inl.h"
#include "renderer/geometry/interior.h"
#include "renderer/geometry/leaves-inl.h"
#include "renderer/geometry/marches.h"
#include "renderer/geometry/tier.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

// One ray's three numbers, where Highway's vectors hold one number of many rays.
using Double4 = double __attribute__((vector_size(32), may_alias));
using Float4 = float __attribute__((vector_size(16), may_alias));
using Words = hn::Vec<Tag<std::int32_t>>;

// A child that the ray enters is one word: the bits of its distance, with its slot in the lowest. So the
// least word is the nearest child.
inline constexpr std::int32_t kSlotBits = kMostChildren - 1;
inline constexpr std::int32_t kNoChild = std::numeric_limits<std::int32_t>::max();

// A ray behind one link. Doubles carry it from link to link, and each moves its origin up to the bounds, so
// the floats that it is tested in are as good at any depth.
struct alignas(64) Frame {
  std::array<std::int32_t, kMostChildren> waiting;  // the children that it has yet to visit
  Double4 origin;
  Double4 direction;  // from about 1 to a few hundred long
  double start;       // the distance in the world at which `origin` lies
  double rate;        // distance in the world, for each unit here
  double per_rate;
  double end;  // in the world: where a cut above ends the ray
  const Link* link;
  Frame* back;                     // the nearest above with children waiting
  const TierInstance* to_nearest;  // at this depth, on the way to the nearest hit
};

struct alignas(64) Walker {
  Float4 o, d;  // the ray of `frame`
  float limit;  // how far it may go there
  float near;   // how far the next frame is from the one above
  std::uint32_t lane;
  Frame* frame;  // null when it is done
  Frame* frames;
  double t_max;  // in the world
  size_t packet;
  std::vector<PendingMarch>* marches;

  // The nearest hit, whose normal is worked out only at the end.
  Frame* hit_frame;
  const LeafBlocks* hit_blocks;  // null if `hit` is complete
  size_t hit_slot;
  Double4 hit_origin, hit_direction;
  Hit hit;
};

template <class T>
HWY_INLINE T* pick(bool first, T* a, T* b) {
  const auto mask = 0 - opaque(first);
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return reinterpret_cast<T*>((reinterpret_cast<std::uintptr_t>(a) & mask) |
                              (reinterpret_cast<std::uintptr_t>(b) & ~mask));
}

HWY_INLINE const Double4& wide(const PaddedVec3& v) { return reinterpret_cast<const Double4&>(v); }
HWY_INLINE Vec3 narrow(const Double4& v) { return {v[0], v[1], v[2]}; }
HWY_INLINE Ray ray_of(const Frame& frame) { return {narrow(frame.origin), narrow(frame.direction)}; }
HWY_INLINE Wide3<Floats> splat3(const Float4& v) { return {splat(v[0]), splat(v[1]), splat(v[2])}; }

HWY_INLINE void round_ray(Walker& walker, const Frame& frame) {
  walker.o = __builtin_convertvector(frame.origin, Float4);
  walker.d = __builtin_convertvector(frame.direction, Float4);
  walker.limit = static_cast<float>((std::min(walker.t_max, frame.end) - frame.start) * frame.per_rate);
}

HWY_INLINE void advance(Frame& frame, double distance) {
  frame.origin += frame.direction * distance;
  frame.start += distance * frame.rate;
}

// A power of two is exact, and far quicker than a square root.
HWY_INLINE void rescale_direction(Frame& frame) {
  const Double4 squares = frame.direction * frame.direction;
  const std::uint64_t exponent =
      std::bit_cast<std::uint64_t>(squares[0] + squares[1] + squares[2]) >> 53 & 1023;
  const auto up = std::bit_cast<double>((511 + exponent) << 52),
             down = std::bit_cast<double>((1535 - exponent) << 52);
  frame.direction *= down;
  frame.rate *= down;
  frame.per_rate *= up;
}

// Shear lengthens a direction, and the floats of a large parent leave the origin well short of a small child.
HWY_NOINLINE inline void bring_into_range(Walker& walker) {
  Frame& frame = *walker.frame;
  rescale_direction(frame);
  const Tier* const tier = frame.link->instance->tier;
  const Vec3 half = tier ? tier->half : Vec3(2);
  const Interval inside = interval_in(Box(-half, half), ray_of(frame));
  advance(frame, std::max(inside.near, 0.0));
  // From very far away, rounding alone can land a ray well outside the box.
  for (int axis = 0; axis < 3; ++axis) frame.origin[axis] = std::clamp<double>(frame.origin[axis], -2, 2);
  if (inside.is_empty() || !(inside.far > 0 && ray_of(frame).at(1).length2() < 100)) {
    // A ray that can meet nothing, but is finite.
    frame.origin = frame.direction = Double4{0.6, 0.8, 0, 0};
    frame.start = frame.rate = frame.per_rate = 1;
    frame.end = 0;
  }
  round_ray(walker, frame);
}

// Rounds the ray that has just been put in the walker's frame.
HWY_INLINE void settle_in(Walker& walker) {
  round_ray(walker, *walker.frame);
  const hn::CappedTag<float, 4> tag;
  const Float4 size = walker.o * walker.o + walker.d * walker.d * 1e-4f;
  bool fits = true;
  for (size_t at = 0; at < 4; at += hn::MaxLanes(tag))
    fits = fits &&
           hn::AllTrue(tag, hn::Load(tag, reinterpret_cast<const float*>(&size) + at) < hn::Set(tag, 16));
  if (!fits) [[unlikely]]
    bring_into_range(walker);
}

// Takes the nearest child that is waiting, and gives it a frame.
HWY_INLINE void choose_child(Walker& walker) {
  const Tag<std::int32_t> tag;
  Frame& from = *walker.frame;
  Words least = hn::Load(tag, from.waiting.data());
  for (size_t at = kWidth<float>; at < kMostChildren; at += kWidth<float>)
    least = hn::Min(least, hn::Load(tag, &from.waiting[at]));
  least = hn::MinOfLanes(tag, least);
  Words rest = splat(kNoChild);
  for (size_t at = 0; at < kMostChildren; at += kWidth<float>) {
    const Words all = hn::Load(tag, &from.waiting[at]);
    const Words left = hn::IfThenElse(all == least, splat(kNoChild), all);
    hn::Store(left, tag, &from.waiting[at]);
    rest = hn::And(rest, left);
  }
  const std::int32_t word = hn::GetLane(least);
  walker.near = std::bit_cast<float>(word & ~kSlotBits);
  Frame& to = *(&from + 1);
  to.back = pick(hn::AllTrue(tag, rest == splat(kNoChild)), from.back, &from);
  to.link = &from.link->children[word & kSlotBits];
  walker.frame = &to;
  __builtin_prefetch(to.link);
}

// Asks for what the next steps will read, which in a large scene is seldom in the cache.
HWY_INLINE void prefetch_child(const Walker& walker) {
  const Link& link = *walker.frame->link;
  const char* const instance = reinterpret_cast<const char*>(link.instance);
  for (size_t at = 0; at < sizeof(TierInstance); at += 64) __builtin_prefetch(instance + at);
  const Row* const rows = pick(link.slabs != nullptr, link.slabs, reinterpret_cast<const Row*>(instance));
  for (size_t row = 0; row < 12; ++row) __builtin_prefetch(rows + row);
}

// Takes the ray through the instance, into the frame that choose_child gave it.
HWY_INLINE void transform_ray(const Walker& walker) {
  Frame& to = *walker.frame;
  const Frame& from = *(&to - 1);
  const TierInstance& instance = *to.link->instance;
  const auto& [x, y, z] = instance.columns;
  const double near = walker.near;
  const Double4 point = from.origin + from.direction * near - wide(instance.center);
  to.origin = wide(x) * point[0] + wide(y) * point[1] + wide(z) * point[2];
  to.direction = (wide(x) * from.direction[0] + wide(y) * from.direction[1] + wide(z) * from.direction[2]) *
                 instance.per_least_stretch;
  to.start = from.start + near * from.rate;
  to.rate = from.rate * instance.per_least_stretch;
  to.per_rate = from.per_rate * instance.least_stretch;
  to.end = from.end;
}

// Finds the children that the ray enters. `clip(span, first, k)` narrows the span to slab k of those from
// `first`.
template <class Clip>
HWY_INLINE void find_children(Walker& walker, Clip clip) {
  const Tag<std::int32_t> tag;
  Frame& frame = *walker.frame;
  const size_t count = frame.link->count, slab_count = frame.link->slab_count;
  LaneMask entered = 0;
#pragma GCC unroll 4
  for (size_t first = 0; first < kMostChildren; first += kWidth<float>) {
    Words words = splat(kNoChild);
    if (first == 0 || first < count) {
      Span<Floats> span{splat(0.0f), splat(walker.limit)};
      for (size_t k = 0; k < 3; ++k) clip(span, first, k);
      if (slab_count > 3) clip(span, first, 3);
      if (slab_count > 4) clip(span, first, 4);
      const auto hit = span.near <= span.far;
      const Words distances = hn::And(hn::BitCast(tag, span.near), splat(kNoChild & ~kSlotBits));
      words = hn::IfThenElse(hn::RebindMask(tag, hit),
                             hn::Or(distances, hn::Iota(tag, static_cast<std::int32_t>(first))), words);
      entered |= bits_of<float>(hit);
    }
    hn::Store(words, tag, &frame.waiting[first]);
  }
  walker.frame = pick(entered != 0, &frame, frame.back);
}

// Keeps a ray along a slab from dividing by zero.
inline constexpr float kLeastPace = 1e-25f;

// The slab is |normal . x + offset| <= 1.
HWY_INLINE void clip_to_slab(Span<Floats>& span, const Wide3<Floats>& normal, Floats offset,
                             const Wide3<Floats>& o, const Wide3<Floats>& d) {
  const auto plus_dot = [&](Floats sum, const Wide3<Floats>& v) HWY_ATTR {
    return hn::MulAdd(normal.x, v.x, hn::MulAdd(normal.y, v.y, hn::MulAdd(normal.z, v.z, sum)));
  };
  const Floats per_pace = splat(-1.0f) / plus_dot(splat(kLeastPace), d), start = plus_dot(offset, o);
  span = {hn::Max(span.near, hn::MulSub(start, per_pace, hn::Abs(per_pace))),
          hn::Min(span.far, hn::MulAdd(start, per_pace, hn::Abs(per_pace)))};
}

HWY_INLINE void clip_to_aligned_slab(Span<Floats>& span, Floats to_middle, Floats half, Floats per_pace) {
  const Floats middle = to_middle * per_pace;
  span = {hn::Max(span.near, hn::NegMulAdd(half, hn::Abs(per_pace), middle)),
          hn::Min(span.far, hn::MulAdd(half, hn::Abs(per_pace), middle))};
}

HWY_INLINE void test_children(Walker& walker) {
  static_assert(kMostSlabs == 5);
  const Row* const rows = walker.frame->link->slabs;
  const size_t slab_count = walker.frame->link->slab_count;
  const Wide3<Floats> o = splat3(walker.o), d = splat3(walker.d);
  find_children(walker, [&](Span<Floats>& span, size_t first, size_t k) HWY_ATTR {
    const Row* const slab = rows + 4 * (first / kLanes * slab_count + k);
    clip_to_slab(span, load3(slab, first % kLanes), load(slab[3], first % kLanes), o, d);
  });
}

// Puts the ray along the normals that aligned children share, in place of x, y and z, and inverts its pace.
HWY_INLINE void project_ray(Walker& walker) {
  const auto* const normals = reinterpret_cast<const Float4*>(walker.frame->link->slabs);
  walker.o = normals[0] * walker.o[0] + normals[1] * walker.o[1] + normals[2] * walker.o[2];
  walker.d =
      1 / (normals[0] * walker.d[0] + (normals[1] * walker.d[1] + (normals[2] * walker.d[2] + kLeastPace)));
}

// After project_ray.
HWY_INLINE void test_aligned_children(Walker& walker) {
  const Row* const rows = walker.frame->link->slabs + 1;
  const size_t slab_count = walker.frame->link->slab_count;
  find_children(walker, [&](Span<Floats>& span, size_t first, size_t k) HWY_ATTR {
    if (k > 3) return;
    const Row* const slab = rows + 2 * (first / kLanes * slab_count + k);
    clip_to_aligned_slab(span, load(slab[0], first % kLanes) - splat(walker.o[k]),
                         load(slab[1], first % kLanes), splat(walker.d[k]));
  });
}

// Notes the way to a hit that is so far along the frame's ray, and forgets the children that lie beyond it.
HWY_INLINE void record_hit(Walker& walker, Frame& frame, double distance) {
  const Tag<std::int32_t> tag;
  walker.t_max = frame.start + distance * frame.rate;
  walker.hit_frame = &frame;
  for (Frame* above = walker.frames; above <= &frame; ++above) above->to_nearest = above->link->instance;
  Frame** tail = &frame.back;
  for (Frame* above = frame.back; above != nullptr; above = above->back) {
    const auto limit = static_cast<float>((walker.t_max - above->start) * above->per_rate);
    const Words beyond = splat(std::bit_cast<std::int32_t>(limit) | kSlotBits);
    Words rest = splat(kNoChild);
    for (size_t at = 0; at < kMostChildren; at += kWidth<float>) {
      const Words all = hn::Load(tag, &above->waiting[at]);
      const Words left = hn::IfThenElse(all > beyond, splat(kNoChild), all);
      hn::Store(left, tag, &above->waiting[at]);
      rest = hn::And(rest, left);
    }
    *tail = above;
    tail = pick(hn::AllTrue(tag, rest == splat(kNoChild)), tail, &above->back);
  }
  *tail = nullptr;
}

// Each of these returns whether the ray hit something.

template <LeafKind kKind, bool kAny>
HWY_INLINE bool test_blocks(Walker& walker, Frame& frame) {
  const Tag<std::int32_t> tag;
  const Link& link = *frame.link;
  WideRay ray{splat3(walker.o), splat3(walker.d)};
  if constexpr (kKind == LeafKind::kSphere)
    ray.per_square =
        splat(1 / (walker.d[0] * walker.d[0] + walker.d[1] * walker.d[1] + walker.d[2] * walker.d[2]));
  if constexpr (kKind == LeafKind::kBox) ray.inverse_d = reciprocal(ray.direction);
  Floats nearest = splat(walker.limit);
  Words slots = hn::Zero(tag);
  for (size_t first = 0; first < link.count; first += kWidth<float>) {
    const Row* const rows = &link.blocks->rows[(link.block + first / kLanes) * rows_of(kKind)];
    const Entry entry = enter_leaves<kKind>(
        *link.blocks, [&](size_t row) HWY_ATTR { return load(rows[row], first % kLanes); }, ray);
    const auto hit = hn::And(entry.valid, hn::And(entry.distance > splat(0.0f), entry.distance < nearest));
    nearest = hn::IfThenElse(hit, entry.distance, nearest);
    slots = hn::IfThenElse(hn::RebindMask(tag, hit),
                           hn::Iota(tag, 0) + splat(static_cast<std::int32_t>(first)), slots);
  }
  const bool found = bits_of<float>(nearest < splat(walker.limit)) != 0;
  if (kAny || !found) return found;
  const Floats least = hn::MinOfLanes(Tag<float>(), nearest);
  const Words slot =
      hn::MinOfLanes(tag, hn::IfThenElse(hn::RebindMask(tag, nearest == least), slots, splat(kNoChild)));
  walker.hit_blocks = link.blocks;
  walker.hit_slot = link.block * kLanes + static_cast<size_t>(hn::GetLane(slot));
  walker.hit_origin = frame.origin;
  walker.hit_direction = frame.direction;
  record_hit(walker, frame, hn::GetLane(least));
  return true;
}

// For the rare kinds of hit, which are worked out at once.
HWY_NOINLINE inline void record_whole_hit(Walker& walker, Frame& frame, double distance, const Hit& hit) {
  walker.hit_blocks = nullptr;
  walker.hit = hit;
  record_hit(walker, frame, distance);
}

// Where the ray is within the box of each leaf in a row, or of its unit shape.
template <LeafKind kKind>
HWY_INLINE Span<Floats> span_near_leaves(const Walker& walker, const Row* rows, size_t at) {
  const Wide3<Floats> to_center = minus(load3(rows, at), splat3(walker.o)), d = splat3(walker.d);
  if constexpr (kKind == LeafKind::kExact) return span_in_box(to_center, load3(rows + 3, at), reciprocal(d));
  const auto to_unit = [&](const Wide3<Floats>& v) HWY_ATTR {
    return Wide3<Floats>{dot(load3(rows + 3, at), v), dot(load3(rows + 6, at), v),
                         dot(load3(rows + 9, at), v)};
  };
  return span_in_box(to_unit(to_center), splat(Vec3f(1.001f)), reciprocal(to_unit(d)));
}

template <LeafKind kKind>
HWY_INLINE Interval interval_alone(const LeafBlocks& blocks, size_t slot, const Ray& ray) {
  if constexpr (kKind == LeafKind::kExact) return interval_in(blocks, slot, ray);
  const auto [own, to_unit] = in_unit_shape(blocks, slot, ray.origin, ray.direction);
  Interval inside = interval_in_triangles(*blocks.source.mesh, own, 0);
  if (!inside.is_empty()) inside.near_normal = transpose_times(to_unit, inside.near_normal);
  return inside;
}

template <LeafKind kKind>
HWY_NOINLINE bool test_leaves_alone(Walker& walker, Frame& frame, bool any) {
  const Link& link = *frame.link;
  const LeafBlocks& blocks = *link.blocks;
  double limit = (std::min(walker.t_max, frame.end) - frame.start) * frame.per_rate;
  std::optional<Hit> hit;
  for (size_t first = 0; first < link.count; first += kWidth<float>) {
    const Span span = span_near_leaves<kKind>(
        walker, &blocks.rows[(link.block + first / kLanes) * rows_of(kKind)], first % kLanes);
    Row near_of;
    hn::Store(span.near, Tag<float>(), near_of.data());
    for (const size_t lane : EachLane{bits_of<float>(hn::Max(span.near, splat(0.0f)) <= span.far)}) {
      if (first + lane >= link.count || near_of[lane] > limit) continue;
      const size_t slot = link.block * kLanes + first + lane;
      const Interval inside = interval_alone<kKind>(blocks, slot, ray_of(frame));
      if (inside.is_empty() || inside.near <= 0 || inside.near >= limit) continue;
      if (any) return true;
      limit = inside.near;
      hit = {.normal = unit(inside.near_normal),
             .margin = blocks.source.mesh->triangles ? kFloatRounding : kDoubleRounding,
             .leaf = blocks.leaves[slot],
             .material_id = blocks.material_ids[slot],
             .tint = Color(1)};
    }
  }
  if (hit) record_whole_hit(walker, frame, limit, *hit);
  return hit.has_value();
}

HWY_NOINLINE inline bool test_grid(Walker& walker, Frame& frame, bool any) {
  const Node& node = *frame.link->instance->tier->packed;
  const BeadGrid& grid = *node.grid;
  const double half = max_component(node.bounds.size()) / 2,
               pace = std::sqrt(narrow(frame.direction).length2());
  const double cells_per_unit = half * pace;
  const Ray ray{node.bounds.center() + narrow(frame.origin) * half, narrow(frame.direction) / pace};
  GridHit hit{static_cast<float>(walker.limit * cells_per_unit)};
  if (!walk_grid(grid, node.bead_shape, ray, any, hit)) return false;
  if (any) return true;
  const Ray from_bead{ray.origin - hit.corner - center_in_brick(grid, hit.bead), ray.direction};
  record_whole_hit(walker, frame, hit.distance / cells_per_unit,
                   {.normal = normal_at_entry(node.bead_shape, grid.diameter / 2, from_bead),
                    .margin = kFloatRounding,
                    .leaf = hit.bead,
                    .material_id = material_of(grid, hit.bead),
                    .tint = Color(1)});
  return true;
}

// The ray hits the face that a cut leaves, or goes on within what the cuts keep.
HWY_NOINLINE inline bool test_cuts(Walker& walker, Frame& frame) {
  const Tier& tier = *frame.link->instance->tier;
  const Ray ray = ray_of(frame);
  const Interval kept = interval_in(tier.cuts, ray);
  if (kept.is_empty() || kept.far <= 0 || frame.start + kept.near * frame.rate >= walker.t_max) return false;
  if (std::optional<Hit> face =
          kept.near > 0 ? leaf_holding(tier.instances[0], ray.at(kept.near)) : std::nullopt) {
    face->normal = kept.near_normal;
    face->margin = kDoubleRounding;
    face->side = Side::kOutside;
    face->on_cut = true;
    record_whole_hit(walker, frame, kept.near, *face);
    return true;
  }
  frame.end = std::min(frame.end, frame.start + kept.far * frame.rate);
  advance(frame, std::max(kept.near, 0.0));
  frame.waiting.fill(kNoChild);
  frame.waiting[0] = 0;
  walker.frame = &frame;
  return false;
}

// The ray goes on, as if it had missed. It is marched later, together with many others.
HWY_NOINLINE inline bool put_off_march(const Walker& walker, const Frame& frame) {
  TierInstance way_in = *walker.frames->link->instance;
  for (const Frame* below = walker.frames + 1; below <= &frame; ++below)
    way_in = joined(way_in, *below->link->instance);
  walker.marches->push_back(
      {way_in, ray_of(frame), frame.start, frame.rate, frame.end, walker.packet, walker.lane});
  return false;
}

// Behind any link that does not lead to plain children.
template <bool kAny>
HWY_INLINE bool test_leaves(Walker& walker, Frame& frame) {
  if (frame.link->to == Link::To::kGrid) return test_grid(walker, frame, kAny);
  if (frame.link->to == Link::To::kCut) return test_cuts(walker, frame);
  if (frame.link->to == Link::To::kSolid) return put_off_march(walker, frame);
  const LeafKind kind = frame.link->blocks->kind;
  if (kind == LeafKind::kExact) return test_leaves_alone<LeafKind::kExact>(walker, frame, kAny);
  if (kind == LeafKind::kTriangles) return test_leaves_alone<LeafKind::kTriangles>(walker, frame, kAny);
  return with_kind(kind, [&]<LeafKind kKind>() HWY_ATTR { return test_blocks<kKind, kAny>(walker, frame); });
}

// Where a ray enters the leaf in that slot.
HWY_INLINE Hit hit_at(const LeafBlocks& blocks, size_t slot, const Ray& ray) {
  return {.normal = normal_at_entry(blocks, slot, ray.origin, ray.direction),
          .margin = kFloatRounding,
          .leaf = blocks.leaves[slot],
          .material_id = blocks.material_ids[slot],
          .tint = Color(1)};
}

// The nearest hit, in the frame that the walk began from.
HWY_INLINE Hit nearest_hit(const Walker& walker) {
  Hit hit = walker.hit_blocks ? hit_at(*walker.hit_blocks, walker.hit_slot,
                                       {narrow(walker.hit_origin), narrow(walker.hit_direction)})
                              : walker.hit;
  for (const Frame* frame = walker.hit_frame + 1; frame != walker.frames;)
    leave_instance(*(--frame)->to_nearest, hit);
  return hit;
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
