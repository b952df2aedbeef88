#include "scene/fractal/escape/extent.h"

#include <fmt/core.h>

#include <Imath/ImathBoxAlgo.h>
#include "scene/base/error.h"
#include "scene/base/hull.h"
#include "scene/base/random.h"

namespace frond {

namespace {

// The centres of cubes of one size.
struct Cubes {
  std::vector<Vec3> centers;
  double half = 0;
  Box known;  // around the points that were found to be in the set

  Box cube(const Vec3& center) const { return box_around(Ball{center, half}); }
  Box bounds() const {
    Box box = known;
    for (const Vec3& center : centers) box.extendBy(cube(center));
    return box;
  }
};

// The eighths of the cubes that the set may meet, but for those that cannot widen its box.
Cubes divided(const Estimator& estimator, const Cubes& cubes) {
  Cubes kept{.half = cubes.half / 2, .known = cubes.known};
  // Past the corners, since an estimate can be too large.
  const double reach = 2.5 * kept.half;
  const size_t count = 8 * cubes.centers.size();
  for (size_t first = 0; first < count; first += kLanes) {
    Estimates<double> row;
    for (size_t lane = 0; lane < kLanes; ++lane) {
      const size_t i = std::min(first + lane, count - 1);
      const auto side = [&](size_t bit) { return (i & bit) != 0 ? kept.half : -kept.half; };
      row.point.set(lane, cubes.centers[i / 8] + Vec3(side(1), side(2), side(4)));
    }
    estimate_distances(estimator, {&row, 1});
    for (size_t lane = 0; lane < std::min(kLanes, count - first); ++lane) {
      if (row.distance[lane] < reach) kept.centers.push_back(row.point.get(lane));
      if (row.distance[lane] < 0) kept.known.extendBy(row.point.get(lane));
    }
  }
  std::erase_if(kept.centers, [&](const Vec3& center) {
    return kept.known.intersects(kept.cube(center).min) && kept.known.intersects(kept.cube(center).max);
  });
  return kept;
}

}  // namespace

Box bounds_of(const EscapeRule& rule) {
  constexpr double kCubesAcross = 48, kSmallest = 1e-7;
  const double whole = std::min(4096 * std::max(rule.bailout, 1.0), overflow_radius<double>(rule) / 2);
  const Estimator estimator = estimator_for(rule, kSmallest, EstimateUse::kBounds);
  Cubes cubes{{Vec3(0)}, whole};
  while (2 * cubes.half * kCubesAcross > max_component(cubes.bounds().size())) {
    cubes = divided(estimator, cubes);
    if (cubes.bounds().isEmpty())
      throw InputError(fmt::format(
          "the set is empty: every point goes past the `bailout` of {:g}; raise that, or lower `iterations`",
          rule.bailout));
    if (cubes.half < kSmallest * kSmallest * rule.bailout) break;
  }
  const Box box = cubes.bounds();
  if (std::max(max_component(box.max), max_component(-box.min)) > 0.99 * whole)
    throw InputError(
        fmt::format("the set is unbounded: points {:g} from the origin still stay within the `bailout`; the "
                    "steps must throw far points outwards",
                    whole));
  if (max_component(box.size()) < kSmallest * rule.bailout)
    throw InputError(
        "the set is empty but for one point, since the steps drive all others away; add a fold, or lower "
        "`iterations`");
  return {box.min - Vec3(cubes.half), box.max + Vec3(cubes.half)};
}

std::vector<EscapePoint> surface_points(const EscapeRule& rule, const Box& bounds, size_t count) {
  const EscapeSolid solid = escape_solid(rule, bounds, {max_component(bounds.size()) / 2000});
  const double radius = solid.bounds.size().length() / 2;
  Random random(0);
  std::vector<EscapePoint> points;
  for (size_t tried = 0; points.size() < count && tried < 100 * count;) {
    std::vector<MarchedRay> rays;
    for (; rays.size() < 1024; ++tried) {
      const Vec3 from = solid.bounds.center() + random_direction(random) * radius;
      const Vec3 direction = (solid.bounds.center() + random_direction(random) * radius - from).normalized();
      if (Vec3 entry(0); Imath::intersects(solid.bounds, Imath::Line3d(from, from + direction), entry))
        rays.push_back({{entry, direction}});
    }
    march(solid, rays);
    for (const MarchedRay& marched : rays) {
      if (marched.distance < kInfinity && points.size() < count)
        points.push_back({marched.ray.at(marched.distance)});
    }
  }
  describe(solid, points);
  return points;
}

}  // namespace frond
