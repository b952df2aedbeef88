#include "scene/fit/nearest.h"

#include <utility>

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

NearestMark::NearestMark(const Mask& marks) : rises_(marks.width, marks.height) {
  constexpr std::int16_t kFar = -20'000;
  const auto width = static_cast<size_t>(marks.width), size = marks.cells.size();
  std::int16_t* rises = rises_.cells.data();
  const std::uint8_t* marked = marks.cells.data();
  for (size_t i = 0; i < width; ++i) rises[i] = marked[i] ? std::int16_t{0} : kFar;
  for (size_t i = width; i < size; ++i) {
    const auto below = static_cast<std::int16_t>(rises[i - width] - 1);
    rises[i] = marked[i] ? std::int16_t{0} : below;
  }
  for (size_t row = size - width; row > 0; row -= width) {
    for (size_t i = row - width; i < row; ++i) {
      const auto above = static_cast<std::int16_t>(rises[i + width] + 1);
      rises[i] = above > 0 && above < -rises[i] ? above : rises[i];
    }
  }
}

Imath::V2i NearestMark::operator()(const Imath::V2i& cell) const {
  Imath::V2i best(0, rises_(cell));
  for (int reach = 1; reach * reach < best.length2() && reach < rises_.width; ++reach) {
    for (const int run : {-reach, reach}) {
      if (!rises_.holds(cell.x + run, 0)) continue;
      if (const Imath::V2i way(run, rises_(cell.x + run, cell.y)); way.length2() < best.length2()) best = way;
    }
  }
  return cell + best;
}

Mask outline_of(const Mask& marks) {
  Mask outline = marks;
  const auto width = static_cast<size_t>(marks.width);
  for (int y = 1; y + 1 < marks.height; ++y) {
    const std::uint8_t *row = &marks(0, y), *below = &marks(0, y - 1), *above = &marks(0, y + 1);
    std::uint8_t* edge = &outline(0, y);
    for (size_t x = 1; x + 1 < width; ++x)
      edge[x] = row[x] ^ (row[x] & row[x - 1] & row[x + 1] & below[x] & above[x]);
  }
  return outline;
}

std::vector<std::vector<Imath::V2i>> parts_of(Mask marks) {
  std::vector<std::vector<Imath::V2i>> parts;
  marks.for_each([&](int x, int y) {
    if (!std::exchange(marks(x, y), 0)) return;
    std::vector<Imath::V2i>& part = parts.emplace_back(1, Imath::V2i(x, y));
    for (size_t next = 0; next < part.size(); ++next) {
      const Imath::V2i middle = part[next];  // a copy, since `part` grows
      for_each_about(marks, middle, [&](const Imath::V2i& cell) {
        marks(cell) = 0;
        part.push_back(cell);
      });
    }
  });
  return parts;
}

Imath::Box2i box_of(const Mask& marks) {
  Imath::Box2i box;
  marks.for_each([&](int x, int y) {
    if (marks(x, y)) box.extendBy({x, y});
  });
  return box;
}

Mask closed(const Mask& marks, float reach) {
  const auto beyond_reach = [&](const Mask& from) {
    const NearestMark nearest(from);
    Mask far(from.width, from.height);
    far.for_each(
        [&](int x, int y) { far(x, y) = Point2(nearest({x, y}) - Imath::V2i(x, y)).length() > reach; });
    return far;
  };
  return beyond_reach(beyond_reach(marks));
}

}  // namespace frond::fit
