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

Map2 spread_for(float xx, float xy, float yy) {
  const float root = std::sqrt(std::max(xx * yy - xy * xy, 0.0f)), by = 1 / std::sqrt(xx + yy + 2 * root);
  return {(xx + root) * by, xy * by, xy * by, (yy + root) * by};
}

Target target_of(const Mask& picture, int most_pixels) {
  Imath::Box2i box;
  picture.for_each([&](int x, int y) {
    if (picture(x, y)) box.extendBy({x, y});
  });
  const int longest = std::max(box.size().x, box.size().y) + 1;
  const float pixel = std::max(1.0f, static_cast<float>(longest) / static_cast<float>(most_pixels));
  const int margin = 4 + std::min(longest, most_pixels) / 16;
  const auto cell_of = [&](const Imath::V2i& at) {
    return Imath::V2i((Point2(at - box.min) + Point2(0.5f)) / pixel) + Imath::V2i(margin);
  };
  Target target{Mask(cell_of(box.max).x + 1 + margin, cell_of(box.max).y + 1 + margin)};
  picture.for_each([&](int x, int y) {
    if (picture(x, y)) target.mask(cell_of({x, y}).x, cell_of({x, y}).y) = 1;
  });

  Vec3 sum(0);
  target.mask.for_each([&](int x, int y) { sum += Vec3(x + 0.5, y + 0.5, 1) * target.mask(x, y); });
  target.corner = -Point2(Vec2(sum.x, sum.y) / sum.z);
  target.to_picture = stretch(pixel, pixel);
  target.to_picture.offset = Point2(box.min) - (target.corner + Point2(static_cast<float>(margin))) * pixel;

  const Mask outline = outline_of(target.mask);
  target.nearest = nearest_cells(target.mask);
  target.nearest_outline = nearest_cells(outline);
  target.points = shuffled_points(target, target.mask);
  target.outline = shuffled_points(target, outline);
  Vec3 moments(1, 0, 1);
  for (const Point2& p : target.points) {
    moments += Vec3(p.x * p.x, p.x * p.y, p.y * p.y) / sum.z;
    target.radius = std::max(target.radius, p.length() + 1);
  }
  target.spread = spread_for(Vec3f(moments).x, Vec3f(moments).y, Vec3f(moments).z);
  return target;
}

}  // namespace frond::fit
