#include "scene/base/hull.h"

#include <algorithm>
#include <array>

namespace frond {
namespace {

// One of each opposite pair: the lattice directions up to (1, 1, 1), and those like (2, 1, 0).
constexpr auto kHullAxes = [] {
  std::array<std::array<double, 3>, 25> axes{};
  size_t count = 0;
  for (int code = 63; code < 125; ++code) {
    const int x = code / 25 - 2;
    const int y = code / 5 % 5 - 2;
    const int z = code % 5 - 2;
    const int length2 = x * x + y * y + z * z;
    if (length2 <= 3 || length2 == 5) axes.at(count++) = {1.0 * x, 1.0 * y, 1.0 * z};
  }
  return axes;
}();

Vec3 hull_axis(size_t i) { return {kHullAxes[i][0], kHullAxes[i][1], kHullAxes[i][2]}; }

// The box that holds all but the outermost `share` of the points on each side, widened a little.
Box bulk_of(std::vector<Vec3> points, double share) {
  const auto skipped = static_cast<std::ptrdiff_t>(share * static_cast<double>(points.size()));
  Box box;
  for (int axis = 0; axis < 3; ++axis) {
    const auto nth = [&](std::vector<Vec3>::iterator at) {
      std::nth_element(points.begin(), at, points.end(),
                       [&](const Vec3& a, const Vec3& b) { return a[axis] < b[axis]; });
      return (*at)[axis];
    };
    box.min[axis] = nth(points.begin() + skipped);
    box.max[axis] = nth(points.end() - 1 - skipped);
  }
  const Vec3 margin(0.15 * max_component(box.size()));
  return {box.min - margin, box.max + margin};
}

}  // namespace

Hull hull_of(std::span<const Vec3> points) {
  Hull hull;
  for (size_t i = 0; i < kHullAxes.size() && !points.empty(); ++i) {
    const Vec3 axis = hull_axis(i);
    const auto lower = [&](const Vec3& a, const Vec3& b) { return a.dot(axis) < b.dot(axis); };
    for (const Vec3& extreme :
         {*std::ranges::min_element(points, lower), *std::ranges::max_element(points, lower)}) {
      if (std::ranges::find(hull, extreme) == hull.end()) hull.push_back(extreme);
    }
  }
  return hull;
}

Hull hull_of(const Ball& ball) {
  Hull hull;
  for (size_t i = 0; i < kHullAxes.size(); ++i) {
    const Vec3 reach = hull_axis(i).normalized() * ball.radius;
    hull.push_back(ball.center + reach);
    hull.push_back(ball.center - reach);
  }
  return hull;
}

Box box_around(std::span<const Vec3> points) {
  Box box;
  for (const Vec3& point : points) box.extendBy(point);
  return box;
}

double mean_width(std::span<const Vec3> points) {
  double sum = 0;
  for (size_t i = 0; i < kHullAxes.size(); ++i) {
    const Vec3 axis = hull_axis(i).normalized();
    const auto [low, high] =
        std::ranges::minmax_element(points, {}, [&](const Vec3& point) { return point.dot(axis); });
    sum += (*high - *low).dot(axis);
  }
  return sum / kHullAxes.size();
}

Ball ball_around(std::span<const Vec3> points) {
  // Badoiu and Clarkson: step ever less far towards the farthest point.
  Ball best{.radius = kInfinity};
  Vec3 center = box_around(points).center();
  for (int step = 2; step < 1000; ++step) {
    const Vec3 farthest = *std::ranges::max_element(points, [&](const Vec3& a, const Vec3& b) {
      return (a - center).length2() < (b - center).length2();
    });
    if (const double radius = (farthest - center).length(); radius < best.radius) best = {center, radius};
    center += (farthest - center) / step;
  }
  return best;
}

void append_mapped(const Affine& map, std::span<const Vec3> points, std::vector<Vec3>& to) {
  for (const Vec3& point : points) to.push_back(map(point));
}

Hull hull_of_bulk(std::vector<Vec3> points) {
  const Box bulk = bulk_of(points, 0.0005);
  std::erase_if(points, [&](const Vec3& point) { return !bulk.intersects(point); });
  return hull_of(points);
}

}  // namespace frond
