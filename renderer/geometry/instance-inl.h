// Taking rays into a tier, a ray to a lane. Included once for each instruction set.
#if defined(FROND_INSTANCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_INSTANCE_INL
#undef FROND_INSTANCE_INL
#else
#define FROND_INSTANCE_INL
#endif

#include "renderer/geometry/kernels.h"
#include "renderer/geometry/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

HWY_INLINE Wide3<Doubles> transformed(const Mat3& m, const Wide3<Doubles>& v) {
  return {dot(splat(row(m, 0)), v), dot(splat(row(m, 1)), v), dot(splat(row(m, 2)), v)};
}

HWY_INLINE Wide3<Doubles> within(const Wide3<Doubles>& v, double most) {
  const auto clamped = [&](Doubles value)
                           HWY_ATTR { return hn::Max(hn::Min(value, splat(most)), splat(-most)); };
  return {clamped(v.x), clamped(v.y), clamped(v.z)};
}

HWY_INLINE void store(Doubles value, Lanes<double>& row, size_t at) {
  hn::Store(value, Tag<double>(), &row[at]);
}

HWY_INLINE void store(Doubles value, Lanes<float>& row, size_t at) {
  const hn::Rebind<float, Tag<double>> narrow;
  hn::Store(hn::DemoteTo(narrow, value), narrow, &row[at]);
}

template <class T>
HWY_INLINE void store(const Wide3<Doubles>& value, Lanes3<T>& rows, size_t at) {
  store(value.x, rows[0], at);
  store(value.y, rows[1], at);
  store(value.z, rows[2], at);
}

inline LaneMask enter_instance(const TierInstance& instance, const Outside& outside,
                               const Lanes<double>& t_max, LaneMask lanes, TierRays& inside) {
  LaneMask entered = 0;
  for (LaneMask left = lanes; left != 0;) {
    const size_t at = *EachLane{left} / kWidth<double> * kWidth<double>;
    left &= ~(first_lanes(kWidth<double>) << at);

    const auto from_center = minus(load3(outside.origin.data(), at), splat(instance.center));
    const auto origin = transformed(instance.linear, from_center);
    const auto step = transformed(instance.linear, load3(outside.direction.data(), at));
    const auto inverse_step = reciprocal(step);
    const Span span = span_in_box(times(origin, splat(-1.0)), splat(instance.tier->half), inverse_step);
    const Doubles entry = hn::Max(span.near, splat(0.0));
    const Doubles outer_rate = outside.rate ? load(*outside.rate, at) : splat(1.0);
    const Doubles start =
        hn::MulAdd(entry, outer_rate, outside.start ? load(*outside.start, at) : splat(0.0));
    // Embree aborts on a ray that is not finite, and the comparisons of a box test can let one through.
    const Doubles length2 = dot(step, step);
    // Begun before the branch, which is often mispredicted.
    const Doubles length = hn::Sqrt(length2);
    const Doubles per_length = splat(1.0) / length;
    store(outer_rate * per_length, inside.rate, at);
    const auto sound = hn::And(length2 > splat(0.0), length2 + dot(origin, origin) < splat(kInfinity));
    const LaneMask inward =
        bits_of<double>(hn::And(sound, hn::And(entry <= span.far, start < load(t_max, at)))) << at & lanes;
    if (inward == 0) continue;
    entered |= inward;

    // From very far away, rounding alone can land a ray well outside the box.
    const auto moved = within(along(origin, step, entry), 2.0);
    const auto direction = times(step, per_length);
    store(moved, inside.origin, at);
    store(direction, inside.direction, at);
    store(start, inside.start, at);
    store(moved, inside.o, at);
    store(direction, inside.d, at);
    store(within(times(inverse_step, length), 1e20), inside.inverse_d, at);
    store(hn::Min((load(t_max, at) - start) / outer_rate * length, splat(4.0)), inside.t_max, at);
  }
  return entered;
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
