#include "scene/fit/target.h"

#include "scene/base/random.h"

namespace frond::fit {

namespace {

std::vector<Point2> shuffled_points(const Target& target, const Mask& mask) {
  std::vector<Point2> points;
  Random random(0);
  mask.for_each([&](int x, int y) {
    if (!mask(x, y)) return;
    points.push_back(target.middle_of({x, y}));
    std::swap(points.back(), points[random.bits() % points.size()]);
  });
  return points;
}

}  // namespace

Map2 ellipse_of(std::span<const Point2> points) {
  constexpr double kOfOnePixel = 0.2;
  const auto count = static_cast<double>(points.size());
  Vec2 mean(0);
  for (const Point2& point : points) mean += Vec2(point) / count;
  double xx = kOfOnePixel, xy = 0, yy = kOfOnePixel;
  for (const Point2& point : points) {
    const Vec2 p = Vec2(point) - mean;
    xx += p.x * p.x / count;
    xy += p.x * p.y / count;
    yy += p.y * p.y / count;
  }
  const double root = std::sqrt(xx * yy - xy * xy);
  const Vec3f half(Vec3(xx + root, xy, yy + root) / std::sqrt(xx + yy + 2 * root));
  return {half.x, half.y, half.y, half.z, Point2(mean)};
}

Target target_of(const Mask& picture, const Resolution& resolution) {
  const Imath::Box2i box = box_of(picture);
  const int longest = std::max(box.size().x, box.size().y) + 1;
  const auto marked = static_cast<double>(count_of(picture));
  // A whole number, so that a pixel is marked just where the attractor meets it.
  const auto pixel = static_cast<int>(std::ceil(
      std::max(1.0 * longest / resolution.most_across, std::sqrt(marked / resolution.most_marked))));
  const int margin = 4 + longest / pixel / 16;
  const auto cell_of = [&](const Imath::V2i& at) { return (at - box.min) / pixel + Imath::V2i(margin); };
  Target target{Mask(cell_of(box.max).x + 1 + margin, cell_of(box.max).y + 1 + margin)};
  picture.for_each([&](int x, int y) {
    if (picture(x, y)) target.mask(cell_of({x, y})) = 1;
  });
  if (resolution.closing > 0) target.mask = closed(target.mask, resolution.closing);

  Vec3 sum(0);
  target.mask.for_each([&](int x, int y) { sum += Vec3(x + 0.5, y + 0.5, 1) * target.mask(x, y); });
  target.corner = -Point2(Vec2(sum.x, sum.y) / sum.z);
  target.to_picture = stretch(static_cast<float>(pixel), static_cast<float>(pixel));
  target.to_picture.offset =
      Point2(box.min) - target.to_picture.turned(target.corner + Point2(static_cast<float>(margin)));

  target.outline_mask = outline_of(target.mask);
  target.nearest = nearest_cells(target.mask);
  target.nearest_outline = nearest_cells(target.outline_mask);
  target.points = shuffled_points(target, target.mask);
  target.outline = shuffled_points(target, target.outline_mask);
  for (const Point2& point : target.outline) target.radius = std::max(target.radius, point.length() + 1);
  target.spread = ellipse_of(target.points);
  target.spread.offset = Point2(0);
  return target;
}

Maps near_symmetries_of(const Target& target) {
  constexpr size_t kTurns = 72, kMost = 7;
  const auto samples = std::span(target.outline).first(std::min<size_t>(target.outline.size(), 500));
  std::vector<std::pair<float, Map2>> found;
  for (const float mirror : {1.0f, -1.0f}) {
    std::vector<std::pair<float, Map2>> turns;
    for (size_t i = 0; i < kTurns; ++i) {
      const Map2 turned =
          turn(static_cast<float>(2 * kPi * static_cast<double>(i) / kTurns)) * stretch(1, mirror);
      auto& [spill, map] = turns.emplace_back(0, target.spread * turned * inverse(target.spread));
      for (const Point2& point : samples) spill += (map(point) - target.nearest_to(map(point))).length();
    }
    for (size_t i = mirror > 0 ? 1 : 0; i < kTurns; ++i) {
      if (turns[i].first <= std::min(turns[(i + 1) % kTurns].first, turns[(i + kTurns - 1) % kTurns].first))
        found.push_back(turns[i]);
    }
  }
  std::ranges::stable_sort(found, {}, [](const auto& own) { return own.first; });
  Maps maps;
  for (size_t i = 0; i < std::min(found.size(), kMost); ++i) maps.push_back(found[i].second);
  return maps;
}

}  // namespace frond::fit
