#include "scene/fit/drawing.h"

#include <utility>

namespace frond::fit {

namespace {

struct Power {
  Map2 whole;
  std::uint16_t map, times;
};

// The maps, with powers of those that hardly shrink. Keeping one dot to a cell erodes the attractor's edge a
// little at each step, and a power makes many steps at once.
std::vector<Power> powers_of(const Maps& maps) {
  std::vector<Power> powers;
  for (std::uint16_t next = 0; const Map2& map : maps) {
    const std::uint16_t i = next++;
    powers.push_back({map, i, 1});
    for (Power last = powers.back(); ratio_of(last.whole) > 0.75f && last.times < Drawing::kMostTimes;
         last = powers.back())
      powers.push_back({last.whole * last.whole * last.whole, i, static_cast<std::uint16_t>(3 * last.times)});
  }
  return powers;
}

}  // namespace

Drawing draw_attractor(const Target& target, const Maps& maps, int fineness) {
  const int width = target.mask.width, height = target.mask.height;
  Drawing drawing{.mask = Mask(width, height), .last_dot = {width, height, Drawing::kNone}};
  drawing.dots.reserve(target.points.size() * static_cast<size_t>(fineness * fineness));
  Mask taken(width * fineness, height * fineness);
  const Point2 size(Imath::V2i(taken.width, taken.height));
  const auto keep = [&](const Point2& point, size_t source, const Power& power, bool is_inside) {
    const auto number = static_cast<std::uint32_t>(drawing.dots.size());
    Drawing::Dot dot{point, static_cast<std::uint32_t>(source), power.map, power.times};
    if (is_inside) {
      const Imath::V2i cell = target.cell_at(point);
      drawing.mask(cell) = 1;
      dot.previous = std::exchange(drawing.last_dot(cell), number);
    } else {
      drawing.strays.push_back(number);
    }
    drawing.dots.push_back(dot);
  };
  const auto add = [&](const Point2& point, size_t source, const Power& power, bool always) {
    const Point2 at = (point - target.corner) * static_cast<float>(fineness);
    const bool is_inside = at.x >= 0 && at.y >= 0 && at.x < size.x && at.y < size.y;
    if (!is_inside || !std::exchange(taken(static_cast<int>(at.x), static_cast<int>(at.y)), 1) || always)
      keep(point, source, power, is_inside);
  };

  // One dot of each pixel is enough for a map that shrinks it to a cell.
  const std::vector<Power> all = powers_of(maps);
  std::vector<Power> large;
  for (const Power& power : all) {
    if (power.times == 1) add(fixed_point_of(power.whole), power.map, power, true);
    if (ratio_of(power.whole) * static_cast<float>(fineness) > 0.8f) large.push_back(power);
  }
  for (size_t next = 0, stray = 0; next < drawing.dots.size(); ++next) {
    if (stray < drawing.strays.size() && drawing.strays[stray] == next) {
      ++stray;
      if (next >= maps.size()) continue;
    }
    const Drawing::Dot dot = drawing.dots[next];
    for (const Power& power : dot.previous == Drawing::kNone ? all : large)
      add(power.whole(dot.point), next, power, false);
  }
  return drawing;
}

}  // namespace frond::fit
