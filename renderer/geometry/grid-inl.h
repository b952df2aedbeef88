// One ray through a grid of packed beads, sixteen cells at a time. Included once for each instruction set.
#if defined(FROND_GRID_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef FROND_GRID_INL
#undef FROND_GRID_INL
#else
#define FROND_GRID_INL
#endif

#include "renderer/geometry/leaves-inl.h"

HWY_BEFORE_NAMESPACE();
namespace frond::HWY_NAMESPACE {

struct GridHit {
  float distance;  // in cells; at first, how far to look
  std::uint32_t bead = 0;
  Vec3 corner{0};  // of its brick
};

// A block or a brick that the ray enters.
struct GridVisit {
  std::uint32_t index;
  float near;
  Imath::Vec3<std::uint8_t> corner;
  std::uint8_t child_side;
};

inline constexpr Row kColumnOf{{0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3}};
inline constexpr Row kRowOf{{0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3}};

// With the nearest on top. The ray is from the block's corner.
HWY_INLINE GridVisit* push_grid_children(const BeadGrid& grid, const GridVisit& popped, const WideRay& ray,
                                         float t_max, GridVisit* top) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): `top` writes over it
  const GridVisit visit = popped;
  const GridBlock& block = grid.blocks[visit.index];
  const float side = visit.child_side;
  const auto overhang = static_cast<float>(bead_overhang(grid));
  // The children's boxes are the meetings of twelve slabs, so each slab is crossed only once.
  const auto slab = [&](Floats middle, float half, Floats origin, Floats inverse_d) HWY_ATTR {
    const Floats at_middle = (middle - origin) * inverse_d;
    const Floats across = splat(half + overhang) * hn::Abs(inverse_d);
    return Span<Floats>{at_middle - across, at_middle + across};
  };
  const auto middle_of = [&](Floats index)
                             HWY_ATTR { return hn::MulAdd(index, splat(side), splat(side / 2)); };
  Row column_near, column_far;
  for (size_t at = 0; at < kLanes; at += kWidth<float>) {
    const Span x = slab(middle_of(load(kColumnOf, at)), side / 2, ray.origin.x, ray.inverse_d.x);
    const Span y = slab(middle_of(load(kRowOf, at)), side / 2, ray.origin.y, ray.inverse_d.y);
    hn::Store(hn::Max(hn::Max(x.near, y.near), splat(0.0f)), Tag<float>(), &column_near[at]);
    hn::Store(hn::Min(hn::Min(x.far, y.far), splat(t_max)), Tag<float>(), &column_far[at]);
  }
  alignas(64) std::array<float, 64> near_of;
  std::uint64_t entered = 0;
  for (size_t layer = 0; layer < (grid.flat ? 1 : 4); ++layer) {
    const Floats middle = grid.flat ? splat(0.5f) : middle_of(splat(static_cast<float>(layer)));
    const Span z = slab(middle, grid.flat ? 0 : side / 2, ray.origin.z, ray.inverse_d.z);
    for (size_t at = 0; at < kLanes; at += kWidth<float>) {
      const Floats near = hn::Max(load(column_near, at), z.near);
      entered |= std::uint64_t{bits_of<float>(near <= hn::Min(load(column_far, at), z.far))}
                 << (kLanes * layer + at);
      hn::Store(near, Tag<float>(), &near_of[kLanes * layer + at]);
    }
  }
  GridVisit* const bottom = top;
  for (entered &= block.children; entered != 0; entered &= entered - 1) {
    const int bit = std::countr_zero(entered);
    const float near = near_of[static_cast<size_t>(bit)];
    GridVisit* place = top++;
    for (; place != bottom && place[-1].near < near; --place) *place = place[-1];
    const auto earlier =
        static_cast<std::uint32_t>(std::popcount(block.children & ((std::uint64_t{1} << bit) - 1)));
    const Imath::V3i step = Imath::V3i(bit & 3, bit >> 2 & 3, bit >> 4) * visit.child_side;
    *place = {block.first + earlier, near, visit.corner + Imath::Vec3<std::uint8_t>(step),
              static_cast<std::uint8_t>(visit.child_side / 4)};
  }
  return top;
}

HWY_INLINE void unpack_flat_brick(const std::array<std::uint8_t, 16>& places, BrickCenters& centers) {
  for (size_t bit = 0; bit < places.size(); ++bit) {
    centers[0][bit] = kColumnOf[bit] + (static_cast<float>(places[bit] & 15) + 0.5f) / 16;
    centers[1][bit] = kRowOf[bit] + (static_cast<float>(places[bit] >> 4) + 0.5f) / 16;
    centers[2][bit] = 0.5f;
  }
}

// The ray is from the brick's corner.
HWY_INLINE bool enter_brick(const BeadGrid& grid, Shape shape, const GridVisit& visit, const WideRay& ray,
                            GridHit& hit) {
  BrickCenters unpacked;
  if (grid.flat) unpack_flat_brick(grid.places[visit.index], unpacked);
  const BrickCenters& centers = grid.flat ? unpacked : jittered_centers(visit.index);
  const std::uint64_t beads = grid.bricks[visit.index];
  const Floats radius = splat(static_cast<float>(grid.diameter / 2));
  alignas(64) std::array<float, 64> distances;
  std::uint64_t entered = 0;
  for (size_t at = 0; at < (grid.flat ? 16 : 64); at += kWidth<float>) {
    const Tag<float> tag;
    const auto to_center = minus<Floats>(
        {hn::LoadU(tag, &centers[0][at]), hn::LoadU(tag, &centers[1][at]), hn::LoadU(tag, &centers[2][at])},
        ray.origin);
    const Entry entry = shape == Shape::kSphere
                            ? enter_sphere(to_center, radius, ray)
                            : enter_span(span_in_box(to_center, {radius, radius, radius}, ray.inverse_d));
    entered |= std::uint64_t{bits_of<float>(hn::And(entry.valid, entry.distance > splat(0.0f)))} << at;
    hn::Store(entry.distance, tag, &distances[at]);
  }
  const float t_max = hit.distance;
  for (entered &= beads; entered != 0; entered &= entered - 1) {
    const auto bit = static_cast<std::uint32_t>(std::countr_zero(entered));
    if (distances[bit] < hit.distance) hit = {distances[bit], 64 * visit.index + bit, Vec3(visit.corner)};
  }
  return hit.distance < t_max;
}

inline bool walk_grid(const BeadGrid& grid, Shape shape, const Ray& ray, bool any, GridHit& hit) {
  std::array<GridVisit, size_t{3} * 64> stack;
  GridVisit* top = stack.data();
  *top++ = {0, 0, {0, 0, 0}, kGridSide / 4};
  WideRay wide{splat(Vec3f(0)), splat(Vec3f(ray.direction)), reciprocal(splat(Vec3f(ray.direction))),
               splat(1.0f)};
  bool found = false;
  while (top != stack.data() && !(any && found)) {
    const GridVisit visit = *--top;
    if (visit.near > hit.distance) continue;
    wide.origin = splat(Vec3f(ray.origin - Vec3(visit.corner)));
    if (visit.child_side > 1) {
      top = push_grid_children(grid, visit, wide, hit.distance, top);
    } else {
      found |= enter_brick(grid, shape, visit, wide, hit);
    }
  }
  return found;
}

}  // namespace frond::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
