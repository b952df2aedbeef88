#include "scene/graph/primitive.h"

#include "scene/fractal/ifs/words.h"
#include "scene/mesh/convex_hull.h"

namespace frond {
namespace {

// Those of hull_of, and in as many more directions as a spiral over the sphere has points.
std::vector<Vec3> fine_extremes(std::span<const Vec3> points) {
  constexpr int kDirections = 256;
  std::vector<Vec3> extremes = hull_of(points);
  for (int i = 0; i < kDirections && !points.empty(); ++i) {
    const double z = (2 * i + 1.0) / kDirections - 1;
    const Vec3 towards = rotation({0, 0, 1}, 360 * std::numbers::phi * i) * Vec3(std::sqrt(1 - z * z), 0, z);
    const Vec3 extreme =
        *std::ranges::max_element(points, {}, [&](const Vec3& point) { return point.dot(towards); });
    if (std::ranges::find(extremes, extreme) == extremes.end()) extremes.push_back(extreme);
  }
  return extremes;
}

}  // namespace

Mesh hull_mesh(const Attractor& attractor) {
  constexpr double kMostPoints = 1e6;  // mapped in all
  std::vector<Hull> hulls = attractor.hulls;
  double mapped = 0;
  for (int step = 0; step < 16 && mapped < kMostPoints && !attractor.sampled; ++step) {
    for (size_t state = 0; state < hulls.size() && mapped < kMostPoints; ++state) {
      std::vector<Vec3> points;
      for (const Word& word : shrinking_words(attractor.system, {.state = state}, 64))
        append_mapped(word.map, hulls[word.state], points);
      mapped += static_cast<double>(points.size());
      hulls[state] = fine_extremes(points);
    }
  }
  const bool is_point = max_component(box_around(hulls[0]).size()) < 1e-9 * attractor.ball.radius;
  return convex_hull(is_point ? hull_of(attractor.ball) : hulls[0]);
}

Hull after_cuts(Hull hull, std::span<const HalfSpace> cuts) {
  for (const HalfSpace& cut : cuts) {
    const auto room_at = [&](const Vec3& point) { return cut.offset - cut.normal.dot(point); };
    std::vector<Vec3> kept;
    for (const Vec3& inner : hull) {
      if (room_at(inner) < 0) continue;
      kept.push_back(inner);
      for (const Vec3& outer : hull) {
        if (room_at(outer) < 0)
          kept.push_back(inner + (outer - inner) * (room_at(inner) / (room_at(inner) - room_at(outer))));
      }
    }
    if (!kept.empty()) hull = hull_of(kept);
  }
  return hull;
}

}  // namespace frond
