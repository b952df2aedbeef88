#include "scene/fit/likeness.h"

#include <optional>
#include <utility>
#include "scene/fit/copy.h"
#include "scene/fit/least_squares.h"

namespace frond::fit {

namespace {

constexpr float kMostRatio = 0.98f;

// How far the pixels of one set are from another.
struct Misses {
  double count = 0, near = 0, cost = 0, farthest = 0;

  void add(const Point2& miss, float radius) {
    const float distance = std::sqrt(miss.length2());
    ++count;
    near += distance < 1.5f ? 1 : 0;
    cost += (miss_cost(distance, 1.5f) + miss_cost(distance, 0.05f * radius)) / 2;
    farthest = std::max<double>(farthest, distance);
  }
};

Misses misses_of(const Target& target, const Mask& from, const Grid<Cell>& to) {
  Misses misses;
  from.for_each([&](int x, int y) {
    if (from(x, y)) misses.add(Point2(Imath::V2i(to(x, y)) - Imath::V2i(x, y)), target.radius);
  });
  return misses;
}

double f_score(const Misses& a, const Misses& b) {
  return a.near + b.near > 0 ? 2 * a.near * b.near / (a.near * b.count + b.near * a.count) : 0;
}

Likeness likeness_with(const Target& target, const Drawing& drawing, const Grid<Cell>& nearest) {
  const Mask outline = outline_of(drawing.mask);
  std::array misses{misses_of(target, drawing.mask, target.nearest), misses_of(target, target.mask, nearest),
                    misses_of(target, outline, target.nearest_outline),
                    misses_of(target, outline_of(target.mask), nearest_cells(outline))};
  for (const std::uint32_t stray : drawing.strays) {
    const Point2& point = drawing.dots[stray].point;
    for (const size_t i : {size_t{0}, size_t{2}})
      misses[i].add(point - target.nearest_in(target.nearest, point), target.radius);
  }
  Likeness likeness{f_score(misses[0], misses[1]), f_score(misses[2], misses[3]),
                    std::max(misses[0].farthest, misses[1].farthest), 0};
  for (size_t i = 0; i < misses.size(); ++i)
    likeness.loss += (i < 2 ? 0.35 : 0.15) * misses[i].cost / misses[i].count;
  return likeness;
}

// Asks that a dot move by -miss, along that direction alone.
void add_pull(const Maps& maps, const Drawing& drawing, std::uint32_t dot, const Point2& miss, double weight,
              float blur, std::vector<double>& row, LeastSquares& system) {
  const float length = std::sqrt(miss.length2()), distance = length - 0.4f;
  if (distance <= 0) return;
  std::ranges::fill(row, 0);
  Point2 n = miss / length;
  for (int letters = 0; letters < 100 && n.length2() > 1e-3f; ++letters) {
    const Drawing::Dot& own = drawing.dots[dot];
    const Point2& from = drawing.dots[dot = own.source].point;
    for (size_t i = 6 * size_t{own.map};
         const float slope : {n.x * from.x, n.x * from.y, n.x, n.y * from.x, n.y * from.y, n.y})
      row[i++] += slope;
    const Map2& map = maps[own.map];
    n = {map.a * n.x + map.c * n.y, map.b * n.x + map.d * n.y};
  }
  system.add(row, -distance, weight * (1 - miss_cost(distance, blur)));
}

LeastSquares pulls_on(const Target& target, const Maps& maps, const Drawing& drawing,
                      const Grid<Cell>& nearest, float blur) {
  constexpr size_t kMostPulls = 1200;
  LeastSquares system(6 * maps.size());
  std::vector<double> row(6 * maps.size());
  std::vector<std::pair<std::uint32_t, Point2>> spilt, bare;
  const auto spill = [&](std::uint32_t dot) {
    spilt.emplace_back(dot, target.nearest_in(target.nearest, drawing.dots[dot].point));
  };
  std::ranges::for_each(drawing.strays, spill);
  double drawn = 0;
  target.mask.for_each([&](int x, int y) {
    drawn += drawing.mask(x, y);
    if (drawing.mask(x, y) && !target.mask(x, y)) spill(drawing.dot_at(x, y));
    if (target.mask(x, y) && !drawing.mask(x, y))
      bare.emplace_back(drawing.dot_at(nearest(x, y).x, nearest(x, y).y), target.middle_of({x, y}));
  });
  for (const auto* pulls : {&spilt, &bare}) {
    const size_t stride = 1 + pulls->size() / kMostPulls;
    const double weight =
        static_cast<double>(stride) / (pulls == &spilt ? drawn : static_cast<double>(target.points.size()));
    for (size_t i = 0; i < pulls->size(); i += stride) {
      const auto& [dot, goal] = (*pulls)[i];
      add_pull(maps, drawing, dot, drawing.dots[dot].point - goal, weight, blur, row, system);
    }
  }
  return system;
}

Maps stepped(Maps maps, LeastSquares system, double damping, float radius) {
  double total = 0;
  for (size_t i = 2; i < 6 * maps.size(); i += 3)
    total += system.normal(i, i) / static_cast<double>(2 * maps.size());
  for (size_t i = 0; i < 6 * maps.size(); ++i)
    system.normal(i, i) +=
        damping * (system.normal(i, i) + total * (i % 3 == 2 ? 0.2 : 0.03 * radius * radius));
  const std::vector<double> change = system.solve();
  for (size_t i = 0; Map2 & map : maps) {
    for (float* number : {&map.a, &map.b, &map.offset.x, &map.c, &map.d, &map.offset.y})
      *number += static_cast<float>(change[i++]);
    map = capped(map, kMostRatio);
  }
  return maps;
}

}  // namespace

Drawing draw_attractor(const Target& target, const Maps& maps, int fineness) {
  const int width = target.mask.width, height = target.mask.height;
  Drawing drawing{.mask = Mask(width, height), .dot_at = {width, height}};
  Mask taken(width * fineness, height * fineness);
  const Point2 size(Imath::V2i(taken.width, taken.height));
  const auto add = [&](const Point2& point, size_t source, size_t map, bool always) {
    const Point2 at = (point - target.corner) * static_cast<float>(fineness);
    const bool is_inside = at.x >= 0 && at.y >= 0 && at.x < size.x && at.y < size.y;
    const Imath::V2i cell = is_inside ? Imath::V2i(at) : Imath::V2i(0);
    if (is_inside && std::exchange(taken(cell.x, cell.y), 1) && !always) return;
    const auto number = static_cast<std::uint32_t>(drawing.dots.size());
    drawing.dots.push_back({point, static_cast<std::uint32_t>(source), static_cast<std::uint32_t>(map)});
    if (!is_inside) return drawing.strays.push_back(number);
    drawing.mask(cell.x / fineness, cell.y / fineness) = 1;
    drawing.dot_at(cell.x / fineness, cell.y / fineness) = number;
  };
  for (size_t i = 0; i < maps.size(); ++i)
    add(inverse(Map2{1 - maps[i].a, -maps[i].b, -maps[i].c, 1 - maps[i].d}).turned(maps[i].offset), i, i,
        true);
  for (size_t next = 0, stray = 0; next < drawing.dots.size(); ++next) {
    const bool is_stray = stray < drawing.strays.size() && drawing.strays[stray] == next;
    stray += is_stray ? 1 : 0;
    for (size_t i = 0; i < maps.size() && (!is_stray || next < maps.size()); ++i)
      add(maps[i](Point2(drawing.dots[next].point)), next, i, false);
  }
  return drawing;
}

Likeness likeness_of(const Target& target, const Drawing& drawing) {
  return drawing.strays.size() == drawing.dots.size()
             ? Likeness()
             : likeness_with(target, drawing, nearest_cells(drawing.mask));
}

Fitted refined(const Target& target, Maps maps, int steps, int fineness) {
  Fitted best{maps};
  std::optional<LeastSquares> pulls;
  double damping = 0.03;
  for (int step = 0; step <= steps && damping < 10; ++step) {
    const Drawing drawing = draw_attractor(target, maps, fineness);
    if (drawing.strays.size() == drawing.dots.size()) break;
    const Grid<Cell> nearest = nearest_cells(drawing.mask);
    if (const Likeness likeness = likeness_with(target, drawing, nearest);
        likeness.loss < best.likeness.loss) {
      best = {maps, likeness};
      pulls = pulls_on(target, maps, drawing, nearest,
                       1.5f + static_cast<float>(0.15 * likeness.loss) * target.radius);
      damping = std::max(damping / 3, 0.003);
    } else {
      damping *= 12;
    }
    if (!pulls) break;
    maps = stepped(best.maps, *pulls, damping, target.radius);
  }
  return best;
}

double collage_distance(const Target& target, const Maps& maps) {
  Mask copies(target.mask.width, target.mask.height);
  float farthest = 0;
  for (const Map2& map : maps) {
    for (const Point2& point : target.points) {
      const Point2 image = map(point);
      farthest = std::max(farthest, (image - target.nearest_in(target.nearest, image)).length());
      copies(target.cell_at(image).x, target.cell_at(image).y) = 1;
    }
  }
  // An image lies up to half a diagonal from the middle of its pixel.
  return std::max<double>(farthest,
                          misses_of(target, target.mask, nearest_cells(copies)).farthest + std::sqrt(0.5));
}

}  // namespace frond::fit
