#include "scene/fit/refine.h"

#include "scene/fit/copy.h"
#include "scene/fit/least_squares.h"

namespace frond::fit {

namespace {

// A residual: the dot should move by -miss.
struct Pull {
  std::uint32_t dot;
  Point2 miss;
};

// The offset of a point from a pixel's square: the picture does not say where in the square the attractor
// lies.
Point2 miss_from_pixel(const Target& target, const Imath::V2i& cell, const Point2& point) {
  const Point2 way = point - target.middle_of(cell);
  return way - Point2(std::clamp(way.x, -0.5f, 0.5f), std::clamp(way.y, -0.5f, 0.5f));
}

// Pulls a dot that lies outside the shape back to it.
Pull pull_back(const Target& target, const Drawing& drawing, std::uint32_t dot) {
  const Point2& point = drawing.dots[dot].point;
  Pull pull{dot, Point2(1e9f)};
  for_each_about(target.mask, target.cell_at(target.nearest_to(point)), [&](const Imath::V2i& cell) {
    if (const Point2 miss = miss_from_pixel(target, cell, point); miss.length2() < pull.miss.length2())
      pull.miss = miss;
  });
  return pull;
}

// Pulls the nearest dot to a pixel of the shape that has none.
Pull pull_to(const Target& target, const Drawing& drawing, const NearestMark& nearest,
             const Imath::V2i& bare) {
  Pull pull{0, Point2(1e9f)};
  for_each_about(drawing.mask, nearest(bare), [&](const Imath::V2i& cell) {
    for (std::uint32_t dot = drawing.last_dot(cell); dot != Drawing::kNone;
         dot = drawing.dots[dot].previous) {
      if (const Point2 miss = miss_from_pixel(target, bare, drawing.dots[dot].point);
          miss.length2() < pull.miss.length2())
        pull = {dot, miss};
    }
  });
  return pull;
}

// A row of the Jacobian: the derivative of the dot's position along `n`, by each number of each map.
void find_slopes(const Maps& maps, const Drawing& drawing, std::uint32_t dot, Point2 n,
                 std::vector<double>& row) {
  std::ranges::fill(row, 0);
  std::array<Point2, Drawing::kMostTimes> way;
  for (int links = 0; links < 100 && n.length2() > 1e-3f; ++links) {
    const Drawing::Dot& own = drawing.dots[dot];
    const Map2& map = maps[own.map];
    dot = own.source;
    way[0] = drawing.dots[dot].point;
    for (size_t i = 1; i < own.times; ++i) way[i] = map(way[i - 1]);
    for (size_t left = own.times; left > 0; --left) {
      const Point2& from = way[left - 1];
      for (size_t i = 6 * size_t{own.map};
           const float slope : {n.x * from.x, n.x * from.y, n.x, n.y * from.x, n.y * from.y, n.y})
        row[i++] += slope;
      n = {map.a * n.x + map.c * n.y, map.b * n.x + map.d * n.y};
    }
  }
}

LeastSquares pulls_on(const Target& target, const Maps& maps, const Drawing& drawing, float blur) {
  constexpr size_t kMostPulls = 1000;
  LeastSquares system(6 * maps.size());
  std::vector<double> row(6 * maps.size());
  // Only the direction of the miss is held, so that a dot can slide along an edge.
  const auto add_some = [&](const auto& items, const auto& pull_for) {
    const size_t stride = 1 + items.size() / kMostPulls;
    for (size_t i = 0; i < items.size(); i += stride) {
      const auto [dot, miss] = pull_for(items[i]);
      const float distance = std::sqrt(miss.length2());
      if (distance == 0) continue;
      find_slopes(maps, drawing, dot, miss / distance, row);
      system.add(row, -distance, static_cast<double>(stride) * (1 - miss_cost(distance, blur)));
    }
  };

  std::vector<std::uint32_t> spilt = drawing.strays;
  for_each_beyond(drawing.mask, target.mask,
                  [&](const Imath::V2i& cell) { spilt.push_back(drawing.last_dot(cell)); });
  add_some(spilt, [&](std::uint32_t dot) { return pull_back(target, drawing, dot); });

  std::vector<Imath::V2i> bare;
  for_each_beyond(target.mask, drawing.mask, [&](const Imath::V2i& cell) { bare.push_back(cell); });
  const NearestMark nearest(drawing.mask);
  add_some(bare, [&](const Imath::V2i& cell) { return pull_to(target, drawing, nearest, cell); });
  return system;
}

// The damped Gauss-Newton step for each number of each map.
std::vector<double> step_for(LeastSquares system, size_t maps, float radius) {
  constexpr double kDamping = 0.1;
  double total = 0;
  for (size_t i = 2; i < 6 * maps; i += 3) total += system.normal(i, i) / static_cast<double>(2 * maps);
  for (size_t i = 0; i < 6 * maps; ++i)
    system.normal(i, i) +=
        kDamping * (system.normal(i, i) + total * (i % 3 == 2 ? 0.2 : 0.03 * radius * radius));
  return system.solve();
}

void move(Maps& maps, const std::vector<double>& change) {
  for (size_t i = 0; Map2 & map : maps) {
    for (float* number : {&map.a, &map.b, &map.offset.x, &map.c, &map.d, &map.offset.y})
      *number += static_cast<float>(change[i++]);
    map = capped(map, 0.95f);
  }
}

}  // namespace

Fitted refined(const Target& target, Maps maps, int steps, int fineness, const StopTest& must_stop) {
  // Dots that are matched wrongly hold each step back, so the steps are lengthened, and gather momentum.
  constexpr double kStride = 2.5, kMomentum = 0.5;
  // The loss is rough, so a step that raises it may still lead on.
  constexpr int kPatience = 6;
  Fitted best{maps};
  std::vector<double> velocity(6 * maps.size());
  double stride = kStride;
  for (int step = 0, last_gain = 0;; ++step) {
    const Drawing drawing = draw_attractor(target, maps, fineness);
    const Likeness likeness = likeness_of(target, drawing);
    if (likeness.loss < best.likeness.loss) {
      best = {maps, likeness};
      last_gain = step;
    }
    if (step == steps || step - last_gain == kPatience || drawing.is_blank() || must_stop()) return best;
    const float blur = 1.5f + static_cast<float>(0.25 * likeness.loss) * target.radius;
    LeastSquares system = pulls_on(target, maps, drawing, blur);
    double agreement = 0;
    for (size_t i = 0; i < velocity.size(); ++i) agreement += velocity[i] * system.right(i);
    if (agreement < 0) stride *= 0.85;
    const std::vector<double> change = step_for(std::move(system), maps.size(), target.radius);
    for (size_t i = 0; i < velocity.size(); ++i)
      velocity[i] = (agreement > 0 ? kMomentum * velocity[i] : 0) + stride * change[i];
    move(maps, velocity);
  }
}

}  // namespace frond::fit
