// Taking rays into a tier, a ray to a lane. Included once for each instruction set.
#if defined(FROND_INSTANCE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_INSTANCE_INL
#undef FROND_INSTANCE_INL
#else
#define FROND_INSTANCE_INL
#endif

#include "renderer/geometry/tier.h"
#include "renderer/geometry/vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

// Rays in a tier's frame, from where they enter its box.
struct TierRays {
  Lanes3<double> origin;
  Lanes3<double> direction;  // unit
  Lanes<double> start;       // the distance in the world at which `origin` lies
  Lanes<double> rate;        // distance in the world, for each unit here
  // The same in floats, and how far they may go.
  Lanes3<float> o, d;
  Lanes<float> limit;
};

// The frame that they come from. No `start` and `rate` stand for the world itself.
struct Outside {
  const Lanes3<double>& origin;
  const Lanes3<double>& direction;
  const Lanes<double>* start = nullptr;
  const Lanes<double>* rate = nullptr;
};

HWY_INLINE Wide3<Doubles> times(const TierInstance& instance, const Wide3<Doubles>& v) {
  const auto& [x, y, z] = instance.columns;
  return along(along(times(splat(x.xyz), v.x), splat(y.xyz), v.y), splat(z.xyz), v.z);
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

// Returns the rays that reach the tier's box within their t_max. The other lanes of `inside` hold anything.
inline LaneMask enter_instance(const TierInstance& instance, const Outside& outside,
                               const Lanes<double>& t_max, LaneMask lanes, TierRays& inside) {
  LaneMask entered = 0;
  for (size_t at = 0; at < kLanes; at += kWidth<double>) {
    if ((lanes >> at & first_lanes(kWidth<double>)) == 0) continue;
    const auto origin = times(instance, minus(load3(outside.origin.data(), at), splat(instance.center.xyz)));
    const auto step = times(instance, load3(outside.direction.data(), at));
    const Span span = span_in_box(times(origin, splat(-1.0)), splat(instance.tier->half), reciprocal(step));
    const Doubles entry = hn::Max(span.near, splat(0.0));
    const Doubles outer_rate = outside.rate ? load(*outside.rate, at) : splat(1.0);
    const Doubles start =
        hn::MulAdd(entry, outer_rate, outside.start ? load(*outside.start, at) : splat(0.0));
    // The comparisons of a box test can let through a ray that is not finite.
    const Doubles length2 = dot(step, step);
    const auto sound = hn::And(length2 > splat(0.0), length2 + dot(origin, origin) < splat(kInfinity));
    const LaneMask inward =
        bits_of<double>(hn::And(sound, hn::And(entry <= span.far, start < load(t_max, at)))) << at & lanes;
    if (inward == 0) continue;
    entered |= inward;

    // From very far away, rounding alone can land a ray well outside the box.
    const auto clamped = [&](Doubles value)
                             HWY_ATTR { return hn::Max(hn::Min(value, splat(2.0)), splat(-2.0)); };
    const auto [x, y, z] = along(origin, step, entry);
    const Wide3<Doubles> moved{clamped(x), clamped(y), clamped(z)};
    const Doubles per_length = splat(1.0) / hn::Sqrt(length2), rate = outer_rate * per_length;
    store(moved, inside.origin, at);
    store(moved, inside.o, at);
    store(times(step, per_length), inside.direction, at);
    store(times(step, per_length), inside.d, at);
    store(start, inside.start, at);
    store(rate, inside.rate, at);
    store((load(t_max, at) - start) / rate, inside.limit, at);
  }
  return entered;
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
