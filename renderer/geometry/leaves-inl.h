// One ray against a row of leaves, or a row of rays against one leaf. Included once for each instruction set.
#if defined(FROND_LEAVES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_LEAVES_INL
#undef FROND_LEAVES_INL
#else
#define FROND_LEAVES_INL
#endif

#include "renderer/geometry/leaf_blocks.h"
#include "renderer/geometry/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

// One ray repeated in every lane, or a ray to a lane.
struct WideRay {
  Wide3<Floats> origin, direction, inverse_d;
  Floats per_square;  // of the direction's length
};

// Only the way in counts as a hit, so a ray that leaves a surface cannot meet it again.
struct Entry {
  Floats distance;
  hn::Mask<Tag<float>> valid;
};

HWY_INLINE Entry enter_sphere(const Wide3<Floats>& to_center, Floats radius, const WideRay& ray) {
  const Floats nearest = dot(to_center, ray.direction) * ray.per_square;
  const auto miss = along(to_center, ray.direction, hn::Neg(nearest));
  const Floats inside = hn::MulSub(radius, radius, dot(miss, miss));
  return {nearest - hn::Sqrt(inside * ray.per_square), inside > splat(0.0f)};
}

HWY_INLINE Entry enter_span(const Span<Floats>& span) { return {span.near, span.near <= span.far}; }

// The cross product keeps its precision where the usual discriminant cancels, as it does for a flat leaf.
HWY_INLINE Entry enter_unit_sphere(const Wide3<Floats>& to_center, const Wide3<Floats>& d) {
  const Floats scale = dot(d, d);
  const auto moment = cross(to_center, d);
  const Floats inside = scale - dot(moment, moment);
  return {(dot(to_center, d) - hn::Sqrt(inside)) / scale, inside > splat(0.0f)};
}

HWY_INLINE Entry enter_unit_branch(const Wide3<Floats>& to_center, const Wide3<Floats>& d, Floats taper) {
  const Floats one = splat(1.0f);
  const Floats slope = (taper - one) * splat(0.5f);
  const Floats waist = one + slope;
  // From the point nearest the centre, so that the quadratic has small terms.
  const Floats shift = dot(to_center, d) / dot(d, d);
  const auto o = minus(times(d, shift), to_center);
  const Wide3<Floats> gradient{o.x, o.y, hn::Neg(slope) * hn::MulAdd(slope, o.z, waist)};
  const Floats radius = hn::MulAdd(slope, o.z, waist);
  const Floats a = dot(d, {d.x, d.y, hn::Neg(slope) * slope * d.z});
  const Floats b = dot(gradient, d);
  const Floats c = dot<Floats>({o.x, o.y, radius}, {o.x, o.y, hn::Neg(radius)});
  const Floats inside = hn::MulSub(b, b, a * c);
  const Floats root = hn::Sqrt(inside);
  const auto leaving = b > splat(0.0f);
  const Floats side = hn::IfThenElse(leaving, hn::Neg(b + root), c) / hn::IfThenElse(leaving, a, root - b);
  const auto on_side = hn::And(inside > splat(0.0f), hn::Abs(hn::MulAdd(side, d.z, o.z)) <= one);

  const Floats end_z = hn::CopySignToAbs(one, hn::Neg(d.z));
  const Floats end = (end_z - o.z) / d.z;
  const auto at_end = along(o, d, end);
  const Floats end_radius = hn::MulAdd(slope, end_z, waist);
  const auto on_end = hn::MulAdd(at_end.x, at_end.x, at_end.y * at_end.y) <= end_radius * end_radius;
  return {shift + hn::IfThenElse(on_end, end, side), hn::Or(on_end, on_side)};
}

HWY_INLINE Entry enter_polytope(const Wide3<Floats>& to_center, const Wide3<Floats>& d,
                                std::span<const HalfSpace> faces) {
  Span<Floats> span{splat(-1e30f), splat(1e30f)};
  for (const HalfSpace& face : faces) {
    const auto normal = splat(Vec3f(face.normal));
    const Floats per_pace = reciprocal(dot(normal, d));
    const Floats distance = (splat(static_cast<float>(face.offset)) + dot(normal, to_center)) * per_pace;
    const auto inward = per_pace < splat(0.0f);
    span = {hn::IfThenElse(inward, hn::Max(span.near, distance), span.near),
            hn::IfThenElse(inward, span.far, hn::Min(span.far, distance))};
  }
  return enter_span(span);
}

// A blade has two sides and no inside, so either of the two crossings of its sheet may be the hit.
HWY_INLINE Entry enter_blade(const Wide3<Floats>& to_center, const Wide3<Floats>& d, const Blade& blade) {
  const Floats zero = splat(0.0f), one = splat(1.0f);
  const Floats cup = splat(static_cast<float>(blade.cup)), arch = splat(static_cast<float>(-blade.arch));
  // From the point nearest the centre, so that the quadratic has small terms.
  const Floats shift = dot(to_center, d) / dot(d, d);
  const auto o = minus(times(d, shift), to_center);
  const Floats a = hn::MulAdd(cup * d.x, d.x, arch * d.y * d.y);
  const Floats b = hn::MulAdd(cup * o.x, d.x, hn::MulSub(arch * o.y, d.y, splat(0.5f) * d.z));
  const Floats c =
      hn::MulAdd(cup * o.x, o.x, hn::MulAdd(arch * o.y, o.y, splat(static_cast<float>(blade.rise)) - o.z));
  const Floats q = hn::Neg(b + hn::CopySignToAbs(hn::Sqrt(hn::MulSub(b, b, a * c)), b));
  Floats nearest = splat(1e30f);
  for (const Floats root : {c / q, q / a}) {
    const auto at = along(o, d, root);
    const auto in_square = hn::And(hn::Abs(at.x) <= one, hn::Abs(at.y) <= one);
    const LaneMask crossed = bits_of<float>(hn::And(in_square, shift + root > zero));
    if (crossed == 0) continue;
    Row x, y, distances;
    hn::Store(at.x, Tag<float>(), x.data());
    hn::Store(at.y, Tag<float>(), y.data());
    hn::Store(shift + root, Tag<float>(), distances.data());
    for (const size_t lane : EachLane{crossed}) {
      const auto own = hn::Iota(Tag<float>(), 0) == splat(static_cast<float>(lane));
      const Floats distance = splat(blade.holds(x[lane], y[lane]) ? distances[lane] : 1e30f);
      nearest = hn::IfThenElse(own, hn::Min(nearest, distance), nearest);
    }
  }
  return {nearest, nearest < splat(1e30f)};
}

// `number(row)` gives that number of the leaves.
template <LeafKind kKind, class Number>
HWY_INLINE Entry enter_leaves(const LeafBlocks& blocks, Number number, const WideRay& ray) {
  const auto three = [&](size_t row)
                         HWY_ATTR { return Wide3<Floats>{number(row), number(row + 1), number(row + 2)}; };
  const auto to_center = minus(three(0), ray.origin);
  if constexpr (kKind == LeafKind::kSphere) {
    return enter_sphere(to_center, number(3), ray);
  } else if constexpr (kKind == LeafKind::kBox) {
    return enter_span(span_in_box(to_center, three(3), ray.inverse_d));
  } else {
    const auto to_unit = [&](const Wide3<Floats>& v) HWY_ATTR {
      return Wide3<Floats>{dot(three(3), v), dot(three(6), v), dot(three(9), v)};
    };
    const auto center = to_unit(to_center);
    const auto d = to_unit(ray.direction);
    if constexpr (kKind == LeafKind::kEllipsoid) {
      return enter_unit_sphere(center, d);
    } else if constexpr (kKind == LeafKind::kCube) {
      return enter_span(span_in_box(center, splat(Vec3f(1)), reciprocal(d)));
    } else if constexpr (kKind == LeafKind::kPolytope) {
      return enter_polytope(center, d, blocks.source.faces());
    } else if constexpr (kKind == LeafKind::kBlade) {
      return enter_blade(center, d, blocks.source.blade());
    } else {
      return enter_unit_branch(center, d, number(12));
    }
  }
}

// Calls `visit<kind>()`, for any that is not tested alone.
template <class Visit>
HWY_INLINE auto with_kind(LeafKind kind, Visit visit) {
  switch (kind) {
    case LeafKind::kSphere:
      return visit.template operator()<LeafKind::kSphere>();
    case LeafKind::kBox:
      return visit.template operator()<LeafKind::kBox>();
    case LeafKind::kEllipsoid:
      return visit.template operator()<LeafKind::kEllipsoid>();
    case LeafKind::kCube:
      return visit.template operator()<LeafKind::kCube>();
    case LeafKind::kPolytope:
      return visit.template operator()<LeafKind::kPolytope>();
    case LeafKind::kBlade:
      return visit.template operator()<LeafKind::kBlade>();
    default:
      return visit.template operator()<LeafKind::kBranch>();
  }
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
