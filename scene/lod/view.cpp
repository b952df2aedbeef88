#include "scene/lod/view.h"

#include <cmath>

namespace frond {
namespace {

// A piece outside the picture may be larger by this share of its distance from the picture.
constexpr double kCoarsening = 0.01;

}  // namespace

std::array<HalfSpace, 5> sides_of(const View& view) {
  const auto side = [&](const Vec3& along, const Vec3& across, double pixels) -> HalfSpace {
    const double half = view.pixel * pixels / 2;
    if (view.perspective) return {(along - view.forward * half) / std::sqrt(1 + half * half)};
    const Vec3 outward = (along - across * (along.dot(across) / across.length2())).normalized();
    return {outward, half * along.dot(outward)};
  };
  return {side(view.right, view.up, view.width), side(-view.right, view.up, view.width),
          side(view.up, view.right, view.height), side(-view.up, view.right, view.height),
          HalfSpace{-view.forward}};
}

double least_pixel(const View& view, double distance) {
  if (!view.perspective) return view.pixel * std::min(view.right.length(), view.up.length());
  const double depth = distance / std::hypot(1.0, view.pixel * std::hypot(view.width, view.height) / 2);
  return view.pixel * std::max(depth, view.near);
}

View uniform_view(double pixel) {
  constexpr int kAll = std::numeric_limits<int>::max();
  return {.perspective = false, .eye = {0, 0, pixel * kAll}, .pixel = pixel, .width = kAll, .height = kAll};
}

Resolution resolution_over(const View& view, std::span<const Vec3> points, double radius, double margin) {
  double least_outside = 0;
  double most_outside = 0;
  double low = 0;
  double high = 0;
  for (const HalfSpace& side : sides_of(view)) {
    low = kInfinity;
    high = -kInfinity;
    for (const Vec3& point : points) {
      const double outside = (point - view.eye).dot(side.normal) - side.offset;
      low = std::min(low, outside - radius);
      high = std::max(high, outside + radius);
    }
    least_outside = std::max(least_outside, low - margin);
    most_outside = std::max(most_outside, high - margin);
  }
  // The last side faces backwards, so its range is that of the depths, negated.
  const auto size_at = [&](double depth, double outside) {
    const double unit = view.perspective ? std::max({depth, outside, view.near})
                                         : std::min(view.right.length(), view.up.length());
    return view.pixel * unit + kCoarsening * outside;
  };
  const double finest_number = 1e-15 * (points[0].length() + radius);
  return {std::max(size_at(-high, least_outside), finest_number),
          std::max(size_at(-low, most_outside), finest_number), least_outside == 0};
}

}  // namespace frond
