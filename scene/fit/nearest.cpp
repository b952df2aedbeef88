#include "scene/fit/nearest.h"

namespace frond::fit {

Grid<Cell> nearest_cells(const Mask& marks, const Map2& metric) {
  constexpr Cell kFar(-20'000, -20'000);
  Grid<Cell> nearest(marks.width, marks.height, kFar);
  Grid<float> distances(marks.width, marks.height, 1e30f);
  marks.for_each([&](int x, int y) {
    if (!marks(x, y)) return;
    nearest(x, y) = Cell(Imath::V2i(x, y));
    distances(x, y) = 0;
  });
  const auto offer = [&](int x, int y, const Cell& other) {
    const float distance = metric.turned(Point2(Imath::V2i(other.x - x, other.y - y))).length2();
    if (distance >= distances(x, y) || other.x == kFar.x) return;
    distances(x, y) = distance;
    nearest(x, y) = other;
  };
  for (const int step : {1, -1}) {
    for (int y = step > 0 ? 0 : marks.height - 1; marks.holds(0, y); y += step) {
      for (int x = 0; x < marks.width && marks.holds(0, y - step); ++x) {
        for (int from = std::max(x - 1, 0); from <= std::min(x + 1, marks.width - 1) && !marks(x, y); ++from)
          offer(x, y, nearest(from, y - step));
      }
      for (int x = 1; x < marks.width; ++x) offer(x, y, nearest(x - 1, y));
      for (int x = marks.width - 2; x >= 0; --x) offer(x, y, nearest(x + 1, y));
    }
  }
  return nearest;
}

Mask outline_of(const Mask& marks) {
  Mask outline(marks.width, marks.height);
  const auto is_set = [&](int x, int y) { return marks.holds(x, y) && marks(x, y); };
  marks.for_each([&](int x, int y) {
    outline(x, y) =
        marks(x, y) && !(is_set(x - 1, y) && is_set(x + 1, y) && is_set(x, y - 1) && is_set(x, y + 1));
  });
  return outline;
}

}  // namespace frond::fit
