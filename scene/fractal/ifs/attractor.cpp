#include "scene/fractal/ifs/attractor.h"

#include <cmath>

#include <fmt/core.h>
#include "scene/base/error.h"
#include "scene/base/stretch.h"
#include "scene/fractal/flame/flame_points.h"
#include "scene/fractal/ifs/orbit.h"
#include "scene/fractal/nonlinear/closure.h"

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

Hull sampled_hull(const System& system) {
  std::vector<Vec3> points;
  for (const Point& point : iterate_randomly(system, 100'000, 1)) {
    if (point.position.length2() < 1e60) points.push_back(point.position);
  }
  if (points.empty()) throw InputError("random iteration draws no point; check the rules and probabilities");
  return hull_of_bulk(std::move(points));
}

void survey_affine(Attractor& attractor) {
  System& system = attractor.system;
  attractor.convergence = convergence(system);
  if (attractor.convergence.contracts == Contracts::kNever) throw InputError(attractor.convergence.problem);

  attractor.rank = complete_if_flat(system.affine);
  attractor.self_similar =
      std::ranges::all_of(system.affine, [](const Affine& map) { return is_similarity(map.linear); });
  attractor.sampled = !is_affine(system.code) || attractor.convergence.contracts == Contracts::kOnAverage;
  attractor.hulls =
      attractor.sampled ? std::vector(system.states.size(), sampled_hull(system)) : attractor_hulls(system);
}

// The radius that holds that share of the points, about their median.
Ball ball_holding(std::vector<Vec3> points, double share) {
  Ball ball;
  const auto nth = [&](double part, auto measure) {
    const auto at =
        points.begin() + static_cast<std::ptrdiff_t>(part * static_cast<double>(points.size() - 1));
    std::nth_element(points.begin(), at, points.end(),
                     [&](const Vec3& a, const Vec3& b) { return measure(a) < measure(b); });
    return measure(*at);
  };
  for (int axis = 0; axis < 3; ++axis)
    ball.center[axis] = nth(0.5, [&](const Vec3& point) { return point[axis]; });
  ball.radius = nth(share, [&](const Vec3& point) { return (point - ball.center).length(); });
  return ball;
}

void survey_flame(Attractor& attractor) {
  std::vector<Vec3> points = positions_of(attractor_points(attractor, 100'000, 1));
  if (points.empty()) throw InputError("this flame shows no point: its maps are all transparent, or blow up");
  // Most flames reach out for ever, ever more thinly.
  const Ball bulk = ball_holding(points, 0.93);
  const size_t outside = std::erase_if(
      points, [&](const Vec3& point) { return (point - bulk.center).length() > 1.5 * bulk.radius; });
  attractor.is_trimmed = outside > 100;
  attractor.rank = box_around(points).size().z == 0 ? 2 : 3;
  attractor.convergence.contracts = Contracts::kLongerWords;
  attractor.hulls = {hull_of(points)};
}

void survey_group(Attractor& attractor) {
  const Code& code = attractor.system.code;
  attractor.group = std::make_shared<const GroupTree>(group_tree(code));
  const GroupTree& tree = *attractor.group;
  attractor.notes = tree.notes;
  attractor.convergence.contracts = Contracts::kLongerWords;
  attractor.rank = code.planar ? 2 : 3;

  std::vector<Vec3> points;
  std::array<double, 2> counts{};
  // Finer and finer, until there are enough to show its shape, and how their number grows.
  for (double size = tree.window.radius / 64; size > 1e-6 * tree.window.radius && counts[1] < 3000;
       size /= 2) {
    counts = {counts[1], 0};
    points.clear();
    const auto visit = [&](const GroupLeaf& leaf) {
      const double radius = tree.seeds.empty() ? 0 : leaf.ball.radius;
      attractor.largest_sphere = std::max(attractor.largest_sphere, radius);
      radius > 2 * size || counts[0] < 100
          ? append_mapped({}, hull_of(Ball{leaf.ball.center, radius}), points)
          : points.push_back(leaf.ball.center);
      return ++counts[1] < 1e5;
    };
    walk_group(tree, {[&](const Ball&) { return SizeRange{size, size}; }, visit, 1, 1e6});
  }
  if (points.empty())
    throw InputError(
        tree.seeds.empty()
            ? "this group is finite or nearly so, and has no limit set to draw; give it 'spheres'"
            : "every image of these spheres is the outside of one, which is never drawn");
  attractor.hulls = {hull_of(points)};
  attractor.counted_dimension = std::log2(std::max(counts[1], 1.0) / std::max(counts[0], 1.0));
  if (std::ranges::any_of(points, [&](const Vec3& point) {
        return (point - tree.window.center).length() > 0.8 * tree.window.radius;
      }))
    attractor.notes.push_back(fmt::format(
        "it reaches out too far to draw whole; only the part within {:.3g} of its middle is drawn",
        tree.window.radius));
}

}  // namespace

Attractor analyse(const Code& code) {
  Attractor attractor{.system = compile(code)};
  const auto survey = code.group           ? survey_group
                      : code.flame         ? survey_flame
                      : is_nonlinear(code) ? survey_bent
                                           : survey_affine;
  attractor.sampled = true;
  survey(attractor);

  std::vector<Vec3> all;
  for (const Hull& hull : attractor.hulls) all.insert(all.end(), hull.begin(), hull.end());
  attractor.ball = ball_around(all);
  if (!(attractor.ball.radius > 1e-12 * attractor.ball.center.length() + 1e-30)) attractor.ball.radius = 1;
  return attractor;
}

std::vector<Point> attractor_points(const Attractor& attractor, size_t count, std::uint32_t addresses) {
  const Code& code = attractor.system.code;
  if (code.group) return limit_points(*attractor.group, count, addresses);
  if (!code.flame) return iterate_randomly(attractor.system, count, addresses);
  std::vector<Point> points;
  for_each_flame_point(*code.flame, count, [&](const Vec3& position, size_t shade) {
    points.push_back({position, static_cast<std::uint32_t>(shade * addresses / kFlameShades)});
  });
  return points;
}

}  // namespace frond
