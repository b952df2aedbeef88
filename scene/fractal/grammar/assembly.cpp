#include "scene/fractal/grammar/assembly.h"

#include <Imath/ImathBoxAlgo.h>
#include <fmt/core.h>

#include <map>

#include "scene/fractal/plain/plain.h"

namespace frond {
namespace {

void spend(size_t& spent, size_t more, const Limit& limit) {
  spent += more;
  if (spent > static_cast<size_t>(limit.most)) throw TooDeep(limit);
}

Ball ball_of_solid(const Solid& solid) {
  const Mat3& m = solid.frame.linear;
  const Vec3 x = column(m, 0), y = column(m, 1), z = column(m, 2);
  if (solid.shape == Shape::kSphere) return {solid.frame.offset, norm(m)};
  if (solid.shape == Shape::kBranch) return {solid.frame.offset, (x + z).length()};  // it is never sheared
  return {solid.frame.offset, std::sqrt(std::max({(x + y + z).length2(), (x + y - z).length2(),
                                                  (x - y + z).length2(), (x - y - z).length2()}))};
}

// The point of the solid's unit shape that lies farthest in that direction.
Vec3 farthest_point(const Solid& solid, const Vec3& way) {
  if (solid.shape == Shape::kSphere) return way.normalized();
  const Vec3 corner(std::copysign(1.0, way.x), std::copysign(1.0, way.y), std::copysign(1.0, way.z));
  if (solid.shape != Shape::kBranch) return corner;
  const Vec3 out = Vec3(way.x, way.y, 0).normalized();
  const Vec3 base = out - Vec3(0, 0, 1), tip = out * solid.taper + Vec3(0, 0, 1);
  return base.dot(way) > tip.dot(way) ? base : tip;
}

// Finds the farthest point in one direction, by branch and bound.
struct ExtremeSearch {
  const Assembly& assembly;
  Vec3 direction;
  double size = 0;  // of the whole
  double reach = -kInfinity;
  Vec3 extreme{0};
  double visits = 0;

  void visit(const GrammarPart& part, const Affine& map) {
    const Vec3 way = transpose_times(map.linear, direction);
    const double start = map.offset.dot(direction);
    for (const auto& [solid, material] : part.leaves) {
      const Vec3 point = solid.frame(farthest_point(solid, transpose_times(solid.frame.linear, way)));
      if (start + point.dot(way) <= reach) continue;
      reach = start + point.dot(way);
      extreme = map(point);
    }
    std::vector<std::pair<double, const Placement*>> hopes;
    for (const Placement& placement : part.placements) {
      const GrammarPart& inner = assembly.parts[placement.part];
      const Vec3 own = transpose_times(placement.map.linear, way);
      const double most = std::min(inner.ball.center.dot(own) + inner.ball.radius * own.length(),
                                   inner.box.center().dot(own) + inner.box.size().dot(absolute(own)) / 2);
      hopes.emplace_back(start + placement.map.offset.dot(way) + most, &placement);
    }
    std::ranges::stable_sort(hopes, std::greater(), [](const auto& hope) { return hope.first; });
    for (const auto& [hope, placement] : hopes) {
      // The pieces of a flat face all tie, so the search grows less exacting as it goes on.
      if (hope <= reach + size * 1e-9 * (1 + visits * visits)) return;
      const GrammarPart& inner = assembly.parts[placement->part];
      visits += 1 + static_cast<double>(inner.leaves.size() + inner.placements.size()) / 64;
      visit(inner, map * placement->map);
    }
  }
};

// About how a map multiplies the area of a surface that faces every way.
double mean_area_factor(const Mat3& m) {
  const Vec3 x = column(m, 0), y = column(m, 1), z = column(m, 2);
  return (x.cross(y).length() + y.cross(z).length() + z.cross(x).length()) / 3;
}

}  // namespace

TooDeep::TooDeep(const Limit& limit) : InputError("it is " + past(limit)) {}

void Effort::store(size_t things) {
  constexpr double kBytesPerThing = 400;  // with the tables that find it, and its compacted copy
  spend(stored_, things, limits::kGrammarParts);
  if (kBytesPerThing * static_cast<double>(stored_) <= memory_.bytes) return;
  // Not TooDeep, which makes some callers settle for less: the picture must not depend on the memory.
  throw InputError(
      fmt::format("working out this object needs more than the {:.0f} MB of memory that are left; lower "
                  "`depth` or `maxdepth`",
                  std::max(memory_.bytes, 0.0) / 1e6));
}

void Effort::step(size_t steps) { spend(steps_, steps, limits::kGrammarSteps); }

double Effort::share_spent() const {
  return std::max(static_cast<double>(stored_) / limits::kGrammarParts.most,
                  static_cast<double>(steps_) / limits::kGrammarSteps.most);
}

PartId Assembly::add(GrammarPart part) {
  std::erase_if(part.placements, [&](const Placement& inner) { return parts[inner.part].solids == 0; });
  std::vector<Ball> balls;
  for (const Leaf& leaf : part.leaves) {
    balls.push_back(ball_of_solid(leaf.solid));
    part.box.extendBy(transformed(leaf.solid.frame, kUnitCube));
    ++part.solids;
  }
  for (const auto& [map, id] : part.placements) {
    balls.push_back({map(parts[id].ball.center), norm(map.linear) * parts[id].ball.radius});
    // A box grows each time that it is turned, and a ball does not.
    const Box turned = transformed(map, parts[id].box), round = box_around(balls.back());
    part.box.extendBy(Box(Imath::clip(turned.min, round), Imath::clip(turned.max, round)));
    part.solids += parts[id].solids;
  }
  Box around;
  for (const Ball& ball : balls) around.extendBy(box_around(ball));
  if (!balls.empty()) part.ball.center = around.center();
  for (const auto& [center, radius] : balls) {
    const double reach = (center - part.ball.center).length() + radius;
    part.ball.radius = std::isnan(reach) ? kInfinity : std::max(part.ball.radius, reach);
  }
  parts.push_back(std::move(part));
  return static_cast<PartId>(parts.size() - 1);
}

Hull hull_of(const Assembly& assembly, PartId part) {
  Hull hull;
  for (const Vec3& direction : hull_of(Ball{Vec3(0), 1})) {
    ExtremeSearch search{assembly, direction, assembly.parts[part].ball.radius};
    search.visit(assembly.parts[part], {});
    hull.push_back(search.extreme);
  }
  return hull_of(hull);
}

std::vector<Point> points_on(const Assembly& assembly, const std::shared_ptr<const Mesh>& mesh,
                             size_t count) {
  // For each part, the running sum of the areas of its leaves and then of its placements.
  std::vector<std::vector<double>> areas;
  for (const GrammarPart& part : assembly.parts) {
    std::vector<double> sums;
    sums.reserve(part.leaves.size() + part.placements.size());
    double sum = 0;
    for (const Leaf& leaf : part.leaves) sums.push_back(sum += mean_area_factor(leaf.solid.frame.linear));
    for (const auto& [map, inner] : part.placements)
      sums.push_back(sum += mean_area_factor(map.linear) * areas[inner].back());
    areas.push_back(std::move(sums));
  }
  std::map<std::pair<Shape, double>, std::vector<Point>> on_unit_shapes;
  std::vector<Point> points;
  Random random(0);
  for (Placement at{.part = assembly.roots[0]}; points.size() < count && !areas[at.part].empty();) {
    const GrammarPart& part = assembly.parts[at.part];
    const std::vector<double>& sums = areas[at.part];
    const auto child =
        static_cast<size_t>(std::ranges::lower_bound(sums, random.uniform() * sums.back()) - sums.begin());
    if (child >= part.leaves.size()) {
      const Placement& inner = part.placements[child - part.leaves.size()];
      at = {at.map * inner.map, inner.part};
      continue;
    }
    const auto& [shape, frame, taper] = part.leaves[child].solid;
    std::vector<Point>& unit = on_unit_shapes[{shape, taper}];
    if (unit.empty())
      unit = sample_points(PlainShape{{}, {shape, {}, taper}, shape == Shape::kMesh ? mesh : nullptr}, {},
                           count, 1);
    points.push_back({at.map(frame(unit[points.size()].position))});
    at = {.part = assembly.roots[0]};
  }
  return points;
}

const std::shared_ptr<const Mesh>& triangle_mesh() {
  static const auto prism = std::make_shared<const Mesh>(
      mesh_of({{{-1, -1, -1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}, {1, -1, 1}, {-1, 1, 1}},
               {{0, 2, 1}, {3, 4, 5}, {0, 1, 4}, {0, 4, 3}, {1, 2, 5}, {1, 5, 4}, {2, 0, 3}, {2, 3, 5}}}));
  return prism;
}

std::optional<Solid> triangle(Vec3 a, Vec3 b, Vec3 c) {
  constexpr double kThickness = 1e-3;  // as a share of the longest side
  // Its bounds are those of a parallelogram, which is closest with the longest side as its diagonal.
  if ((a - b).length2() > (b - c).length2()) std::swap(a, c);
  if ((a - c).length2() > (b - c).length2()) std::swap(a, b);
  const Vec3 normal = (b - a).cross(c - a);
  if (!(normal.length() > 1e-9 * (b - c).length2())) return std::nullopt;
  const Vec3 across = normal.normalized() * (kThickness * (b - c).length());
  return Solid{Shape::kMesh, {from_columns(b - a, c - a, across) * 0.5, (b + c) / 2}};
}

}  // namespace frond
