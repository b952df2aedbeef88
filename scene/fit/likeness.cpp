#include "scene/fit/likeness.h"

#include "scene/fit/copy.h"

namespace frond::fit {

namespace {

// How far the pixels of one set are from another.
struct Misses {
  double count = 0, far = 0, cost = 0, farthest = 0;

  void add(const Point2& miss, float radius) {
    const float distance = std::sqrt(miss.length2());
    far += distance < 1.5f ? 0 : 1;
    // The first term is the F-score with a soft edge, and the second leads a poor code towards the shape.
    cost += (miss_cost(distance * distance, 3) + miss_cost(distance, 0.05f * radius)) / 2;
    farthest = std::max<double>(farthest, distance);
  }
};

// `nearest` finds a cell of `to`.
template <class Nearest>
Misses misses_of(const Target& target, const Mask& from, const Mask& to, const Nearest& nearest) {
  Misses misses{static_cast<double>(count_of(from))};
  for_each_beyond(from, to,
                  [&](const Imath::V2i& cell) { misses.add(Point2(nearest(cell) - cell), target.radius); });
  return misses;
}

double f_score(const Misses& a, const Misses& b) {
  const double precision = 1 - a.far / a.count, recall = 1 - b.far / b.count;
  return precision + recall > 0 ? 2 * precision * recall / (precision + recall) : 0;
}

}  // namespace

Likeness likeness_of(const Target& target, const Drawing& drawing) {
  if (drawing.is_blank()) return {};
  const auto by = [](const Grid<Cell>& table) {
    return [&table](const Imath::V2i& cell) { return Imath::V2i(table(cell)); };
  };
  const Mask outline = outline_of(drawing.mask);
  std::array misses{misses_of(target, drawing.mask, target.mask, by(target.nearest)),
                    misses_of(target, target.mask, drawing.mask, NearestMark(drawing.mask)),
                    misses_of(target, outline, target.outline_mask, by(target.nearest_outline)),
                    misses_of(target, target.outline_mask, outline, NearestMark(outline))};
  for (const std::uint32_t stray : drawing.strays) {
    const Point2& point = drawing.dots[stray].point;
    for (const size_t i : {size_t{0}, size_t{2}}) {
      ++misses[i].count;
      misses[i].add(point - target.nearest_to(point), target.radius);
    }
  }
  Likeness likeness{f_score(misses[0], misses[1]), f_score(misses[2], misses[3]),
                    std::max(misses[0].farthest, misses[1].farthest), 0};
  for (const Misses& own : misses) likeness.loss += own.cost / own.count / 4;
  return likeness;
}

double collage_distance(const Target& target, const Maps& maps) {
  Mask copies(target.mask.width, target.mask.height);
  float farthest = 0;
  for (const Map2& map : maps) {
    for (const Point2& point : target.points) {
      const Point2 image = map(point);
      farthest = std::max(farthest, (image - target.nearest_to(image)).length());
      copies(target.cell_at(image)) = 1;
    }
  }
  // An image lies up to half a diagonal from the middle of its pixel.
  return std::max<double>(
      farthest, misses_of(target, target.mask, copies, NearestMark(copies)).farthest + std::sqrt(0.5));
}

}  // namespace frond::fit
