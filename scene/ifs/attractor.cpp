#include "scene/ifs/attractor.h"

#include <cmath>

#include "scene/base/error.h"
#include "scene/base/stretch.h"
#include "scene/ifs/orbit.h"

namespace frond {
namespace {

// Whether every map ignores that coordinate, and gives it the same value.
bool is_flat_across(const std::vector<Affine>& maps, int axis) {
  return std::ranges::all_of(maps, [&](const Affine& map) {
    return row(map.linear, axis) == Vec3(0) && column(map.linear, axis) == Vec3(0) &&
           map.offset[axis] == maps[0].offset[axis];
  });
}

// Returns the rank.
int complete_if_flat(std::vector<Affine>& maps) {
  for (int axis = 2; axis >= 0; --axis) {
    if (!is_flat_across(maps, axis)) continue;
    for (Affine& map : maps) {
      const Vec3 stretch = svd(map.linear).values;
      map.linear[axis][axis] = std::sqrt(stretch.x * stretch.y);
      map.offset[axis] *= 1 - map.linear[axis][axis];
    }
    return 2;
  }
  return 3;
}

// The box that holds all but the outermost `share` of the points on each side, widened a little.
Box bulk_of(std::vector<Vec3> points, double share) {
  const auto skipped = static_cast<std::ptrdiff_t>(share * static_cast<double>(points.size()));
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const auto nth = [&](std::vector<Vec3>::iterator at) {
      std::nth_element(points.begin(), at, points.end(),
                       [&](const Vec3& a, const Vec3& b) { return a[axis] < b[axis]; });
      return (*at)[axis];
    };
    box.min[axis] = nth(points.begin() + skipped);
    box.max[axis] = nth(points.end() - 1 - skipped);
  }
  const Vec3 margin(0.15 * max_component(box.size()));
  return {box.min - margin, box.max + margin};
}

Hull sampled_hull(const System& system) {
  std::vector<Vec3> points;
  for (const Point& point : iterate_randomly(system, 100'000, 1)) {
    if (point.position.length2() < 1e60) points.push_back(point.position);
  }
  if (points.empty()) throw InputError("random iteration draws no point; check the rules and probabilities");
  const Box bulk = bulk_of(points, 0.0005);
  std::erase_if(points, [&](const Vec3& point) { return !bulk.intersects(point); });
  return hull_of(points);
}

}  // namespace

Attractor analyse(const Code& code) {
  Attractor attractor{.system = compile(code)};
  System& system = attractor.system;
  attractor.convergence = convergence(system);
  if (attractor.convergence.contracts == Contracts::kNever) throw InputError(attractor.convergence.problem);

  attractor.rank = complete_if_flat(system.affine);
  attractor.self_similar =
      std::ranges::all_of(system.affine, [](const Affine& map) { return is_similarity(map.linear); });
  attractor.sampled = !is_affine(code) || attractor.convergence.contracts == Contracts::kOnAverage;
  attractor.hulls =
      attractor.sampled ? std::vector(system.states.size(), sampled_hull(system)) : attractor_hulls(system);

  std::vector<Vec3> all;
  for (const Hull& hull : attractor.hulls) all.insert(all.end(), hull.begin(), hull.end());
  attractor.ball = ball_around(all);
  if (!(attractor.ball.radius > 1e-12 * attractor.ball.center.length() + 1e-30)) attractor.ball.radius = 1;
  return attractor;
}

}  // namespace frond
