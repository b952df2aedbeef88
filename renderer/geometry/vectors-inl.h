// Three-vectors with a SIMD register to a coordinate. Included once for each instruction set.
#if defined(FROND_VECTORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_VECTORS_INL
#undef FROND_VECTORS_INL
#else
#define FROND_VECTORS_INL
#endif

#include <hwy/highway.h>

#include "renderer/geometry/rays.h"
#include "scene/base/cpu.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
using Tag = hn::CappedTag<T, kLanes>;

template <class T>
inline constexpr size_t kWidth = hn::MaxLanes(Tag<T>());

using Floats = hn::Vec<Tag<float>>;
using Doubles = hn::Vec<Tag<double>>;

template <class V>
struct Wide3 {
  V x, y, z;
};

template <class T>
HWY_INLINE auto splat(T value) {
  return hn::Set(Tag<T>(), value);
}

template <class T>
HWY_INLINE auto splat(const Imath::Vec3<T>& v) {
  return Wide3<hn::Vec<Tag<T>>>{splat(v.x), splat(v.y), splat(v.z)};
}

template <class T>
HWY_INLINE auto load(const Lanes<T>& row, size_t at) {
  return hn::Load(Tag<T>(), &row[at]);
}

template <class T>
HWY_INLINE auto load3(const Lanes<T>* rows, size_t at) {
  return Wide3<hn::Vec<Tag<T>>>{load(rows[0], at), load(rows[1], at), load(rows[2], at)};
}

template <class V>
HWY_INLINE Wide3<V> minus(const Wide3<V>& a, const Wide3<V>& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

template <class V>
HWY_INLINE Wide3<V> times(const Wide3<V>& a, V scale) {
  return {a.x * scale, a.y * scale, a.z * scale};
}

template <class V>
HWY_INLINE Wide3<V> along(const Wide3<V>& origin, const Wide3<V>& direction, V distance) {
  return {hn::MulAdd(direction.x, distance, origin.x), hn::MulAdd(direction.y, distance, origin.y),
          hn::MulAdd(direction.z, distance, origin.z)};
}

template <class V>
HWY_INLINE V dot(const Wide3<V>& a, const Wide3<V>& b) {
  return hn::MulAdd(a.x, b.x, hn::MulAdd(a.y, b.y, a.z * b.z));
}

template <class V>
HWY_INLINE Wide3<V> cross(const Wide3<V>& a, const Wide3<V>& b) {
  return {hn::MulSub(a.y, b.z, a.z * b.y), hn::MulSub(a.z, b.x, a.x * b.z), hn::MulSub(a.x, b.y, a.y * b.x)};
}

// Finite even for a zero, so that a box test never multiplies zero by infinity.
template <class V>
HWY_INLINE V reciprocal(V v) {
  using T = hn::TFromV<V>;
  return splat(T{1}) / hn::CopySignToAbs(hn::Max(hn::Abs(v), splat(static_cast<T>(1e-20))), v);
}

template <class V>
HWY_INLINE Wide3<V> reciprocal(const Wide3<V>& v) {
  return {reciprocal(v.x), reciprocal(v.y), reciprocal(v.z)};
}

template <class V>
struct Span {
  V near, far;
};

// Where a ray is inside a box. `to_center` leads from the ray's origin to the middle of the box.
template <class V>
HWY_INLINE Span<V> span_in_box(const Wide3<V>& to_center, const Wide3<V>& half, const Wide3<V>& inverse_d) {
  const Wide3<V> middle{to_center.x * inverse_d.x, to_center.y * inverse_d.y, to_center.z * inverse_d.z};
  const Wide3<V> pace{hn::Abs(inverse_d.x), hn::Abs(inverse_d.y), hn::Abs(inverse_d.z)};
  return {hn::Max(hn::Max(hn::NegMulAdd(half.x, pace.x, middle.x), hn::NegMulAdd(half.y, pace.y, middle.y)),
                  hn::NegMulAdd(half.z, pace.z, middle.z)),
          hn::Min(hn::Min(hn::MulAdd(half.x, pace.x, middle.x), hn::MulAdd(half.y, pace.y, middle.y)),
                  hn::MulAdd(half.z, pace.z, middle.z))};
}

template <class T, class Mask>
HWY_INLINE LaneMask bits_of(Mask mask) {
#if FROND_MASKS_ARE_BITS
  return mask.raw;
#else
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(Tag<T>(), mask, bytes.data());
  return bytes[0] | LaneMask{bytes[1]} << 8;
#endif
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
