#include "scene/fit/copy.h"

#include <tbb/parallel_for.h>

#include <array>
#include "scene/fit/least_squares.h"

namespace frond::fit {

namespace {

constexpr int kTableSide = 128;
constexpr int kDirections = 12;
constexpr float kHalfTurn = std::numbers::pi_v<float>;
constexpr float kSlack = 0.6f;  // a pixel's middle may be this far from the point that marked it

// A copy's share of the shape, roughly.
float share_of(const Map2& map) {
  return 0.02f + 0.5f * (map.a * map.a + map.b * map.b + map.c * map.c + map.d * map.d);
}

// Sums the normal equations for a map's six numbers, in floats.
struct NormalEquations {
  std::array<std::array<float, 8>, 6> sums{};
  float total = 0;

  // The image of `from` is `miss` away from where it should be. Only that direction is held, so that it can
  // slide along an edge.
  void add(const Point2& from, const Point2& miss, float distance, float weight) {
    const Point2 n = miss * (1 / std::sqrt(miss.length2()));
    const std::array<float, 8> row{n.x * from.x, n.x * from.y, n.x,       n.y * from.x,
                                   n.y * from.y, n.y,          -distance, 0};
    for (size_t i = 0; i < 6; ++i) {
      for (size_t j = 0; j < 8; ++j) sums[i][j] += weight * row[i] * row[j];
    }
    total += weight;
  }

  Map2 step(Map2 map, const Map2& spread) const {
    // Points that already fit add no equation, so without damping a step would move them off.
    constexpr float kDamping = 0.03f, kStride = 1.5f;
    LeastSquares system(6);
    const Map2 moments = spread * spread;
    for (size_t i = 0; i < 6; ++i) {
      system.right(i) = kStride * sums[i][6];
      for (size_t j = 0; j <= i; ++j) system.normal(i, j) = sums[i][j];
    }
    for (const size_t i : {size_t{0}, size_t{3}}) {
      system.normal(i, i) += kDamping * total * moments.a;
      system.normal(i + 1, i) += kDamping * total * moments.b;
      system.normal(i + 1, i + 1) += kDamping * total * moments.d;
      system.normal(i + 2, i + 2) += kDamping * total;
    }
    const std::vector<double> change = system.solve();
    for (size_t i = 0; float* number : {&map.a, &map.b, &map.offset.x, &map.c, &map.d, &map.offset.y})
      *number += static_cast<float>(change[i++]);
    return map;
  }
};

float pull_weight(float distance, float blur) {
  const float fall = 1 - miss_cost(distance, blur);
  return fall * fall;
}

}  // namespace

Pattern::Pattern(const Target& own)
    : target(own),
      near_symmetries(near_symmetries_of(own)),
      table_reach_(1.5f * own.radius),
      tables_(1 + 2 * kDirections) {
  constexpr size_t kOnOutline = 1100, kInside = 400;
  for (size_t i = 0; i < kOnOutline; ++i) {
    probes.push_back(own.outline[i % own.outline.size()]);
    if (i * kInside / kOnOutline != (i + 1) * kInside / kOnOutline)
      probes.push_back(own.points[i % own.points.size()]);
  }
  // Each cell of a table stands for one point of the outline.
  Mask marks(kTableSide, kTableSide);
  Grid<Cell> standing(kTableSide, kTableSide, Cell(0));
  for (const Point2& point : own.outline) {
    const Imath::V2i at((point / table_reach_ + Point2(1)) * (0.5f * kTableSide));
    marks(at) = 1;
    standing(at) = Cell(own.cell_at(point));
  }
  tbb::parallel_for(size_t{0}, tables_.size(), [&](size_t i) {
    const Map2 metric = i == 0
                            ? Map2()
                            : stretch(1, i > kDirections ? 0.12f : 0.4f) *
                                  turn(kHalfTurn * static_cast<float>((i - 1) % kDirections) / kDirections);
    tables_[i] = nearest_cells(marks, metric);
    for (Cell& cell : tables_[i].cells) cell = standing(cell);
  });
}

CopyFinder::CopyFinder(const Pattern& pattern, const Map2& map) : pattern_(pattern), map_(map) {
  const Stretches s(map);
  const float most = std::max(s.most, 1e-3f),
              least = std::copysign(std::max(std::abs(s.least), 1e-3f), s.least);
  to_axes_ = stretch(1 / most, 1 / least) * turn(-s.after) * Map2{.offset = -map.offset};
  from_axes_ = turn(-s.before);
  const float thinness = std::abs(least) / most;
  const auto direction =
      static_cast<size_t>(std::lround(s.before / kHalfTurn * kDirections) + 2L * kDirections) % kDirections;
  table_ = &pattern.tables_[thinness > 0.65f ? 0 : 1 + direction + (thinness < 0.22f ? kDirections : 0)];
}

std::pair<Point2, float> CopyFinder::operator()(const Point2& point) const {
  const Target& target = pattern_.target;
  const Point2 along = to_axes_(point);
  const float reach = 1.04f * target.radius;
  const Point2 source = from_axes_({std::clamp(along.x, -reach, reach), std::clamp(along.y, -reach, reach)});
  const Imath::V2i at((source * (1 / pattern_.table_reach_) + Point2(1)) * (0.5f * kTableSide));
  const Point2 coarse = target.middle_of(Imath::V2i((*table_)(at))), fine = target.nearest_to(source);
  const float to_coarse = (map_(coarse) - point).length2(), to_fine = (map_(fine) - point).length2();
  return {to_coarse < to_fine ? coarse : fine,
          std::max(std::sqrt(std::min(to_coarse, to_fine)) - kSlack, 0.0f)};
}

float spill_of(const Pattern& pattern, const Map2& map, size_t points, const Strictness& strictness) {
  float sum = 0;
  for (const Point2& point : std::span(pattern.probes).last(points)) {
    const Point2 image = map(point);
    sum += miss_cost(std::max(std::sqrt((image - pattern.target.nearest_to(image)).length2()) - kSlack, 0.0f),
                     strictness.blur);
  }
  return strictness.spill * share_of(map) * sum / static_cast<float>(points);
}

float gain_of(const Pattern& pattern, const Map2& map, const CopyTrial& trial) {
  const CopyFinder find(pattern, map);
  float sum = 0;
  for (const Uncovered& probe : trial.uncovered)
    sum += std::max(probe.cost - miss_cost(find(probe.point).second, trial.strictness.blur), 0.0f);
  return sum * trial.probe_share - spill_of(pattern, map, trial.spill_points, trial.strictness);
}

Map2 settled(const Pattern& pattern, Map2 map, const CopyTrial& trial, float first_blur, int steps) {
  const Target& target = pattern.target;
  for (int step = 0; step < steps; ++step) {
    const float blur = first_blur * std::pow(trial.strictness.blur / first_blur,
                                             static_cast<float>(step + 1) / static_cast<float>(steps));
    NormalEquations pulls;
    const float spill_weight =
        trial.strictness.spill * share_of(map) / static_cast<float>(trial.spill_points);
    for (const Point2& point : std::span(pattern.probes).last(trial.spill_points)) {
      const Point2 image = map(point), miss = image - target.nearest_to(image);
      const float distance = std::sqrt(miss.length2()) - kSlack;
      // A point far outside the shape still counts: unlike a far probe, it cannot be another copy's.
      if (distance > 0) pulls.add(point, miss, distance, spill_weight * (1 - miss_cost(distance, 2 * blur)));
    }
    const CopyFinder find(pattern, map);
    for (const Uncovered& probe : trial.uncovered) {
      const auto [from, distance] = find(probe.point);
      if (distance > 0 && distance < 3 * blur && miss_cost(distance, blur) < probe.cost)
        pulls.add(from, map(from) - probe.point, distance, trial.probe_share * pull_weight(distance, blur));
    }
    if (pulls.total == 0) break;
    map = capped(pulls.step(map, target.spread), trial.strictness.most_area);
  }
  return map;
}

}  // namespace frond::fit
