#include "scene/terrain/route.h"

#include <Imath/ImathBoxAlgo.h>

#include <bit>

#include "scene/base/noise.h"

namespace frond {
namespace {

// A centripetal Catmull-Rom spline, which makes no loop or cusp between two points (Yuksel, Schaefer and
// Keyser, "Parameterization and Applications of Catmull-Rom Curves").
std::vector<Vec2> curve_through(std::vector<Vec2> points) {
  constexpr int kSegments = 32;  // between two points
  points.erase(std::unique(points.begin(), points.end()), points.end());
  const size_t last = points.size() - 1;
  const auto duration = [&](size_t i) { return std::sqrt((points[i + 1] - points[i]).length()); };
  const auto pace = [&](size_t i) { return (points[i + 1] - points[i]) / duration(i); };
  const auto tangent = [&](size_t i) {
    if (i == 0 || i == last) return pace(i == 0 ? 0 : i - 1);
    return (pace(i - 1) * duration(i) + pace(i) * duration(i - 1)) / (duration(i - 1) + duration(i));
  };
  std::vector<Vec2> curve{points[0]};
  for (size_t i = 0; i < last; ++i) {
    for (int step = 1; step <= kSegments; ++step) {
      const double t = 1.0 * step / kSegments;
      curve.push_back(points[i] + (points[i + 1] - points[i]) * (t * t * (3 - 2 * t)) +
                      (tangent(i) * (1 - t) - tangent(i + 1) * t) * (duration(i) * t * (1 - t)));
    }
  }
  if (last == 0) curve.push_back(points[0]);
  return curve;
}

}  // namespace

Corridor::Corridor(const Route& route) : half_width_(route.width / 2), curve_(curve_through(route.points)) {
  const size_t first = std::bit_ceil(curve_.size() - 1);
  boxes_.resize(2 * first);
  for (size_t i = 0; i + 1 < curve_.size(); ++i) {
    boxes_[first + i].extendBy(curve_[i]);
    boxes_[first + i].extendBy(curve_[i + 1]);
  }
  for (size_t i = boxes_.size() - 1; i > 1; --i) boxes_[i / 2].extendBy(boxes_[i]);
}

bool Corridor::is_within(const Vec2& place, double reach, size_t box) const {
  if (boxes_[box].isEmpty() || (Imath::clip(place, boxes_[box]) - place).length2() >= reach * reach)
    return false;
  const size_t first = boxes_.size() / 2;
  if (box < first) return is_within(place, reach, 2 * box) || is_within(place, reach, 2 * box + 1);
  const Vec2 from = place - curve_[box - first], along = curve_[box - first + 1] - curve_[box - first];
  const double share = std::clamp(from.dot(along) / (along.length2() + 1e-300), 0.0, 1.0);
  return (from - along * share).length2() < reach * reach;
}

bool Corridor::holds_raggedly(const Vec2& place) const {
  constexpr double kMostWander = 0.4;  // in half widths
  if (!is_within(place, (1 + kMostWander) * half_width_)) return false;
  const double wander = 0.22 * fractal_noise(place / half_width_, 7, 0.8).value;
  return is_within(place, (1 + std::clamp(wander, -kMostWander, kMostWander)) * half_width_);
}

std::optional<size_t> path_at(std::span<const Corridor> paths, const Vec2& place) {
  for (size_t i = paths.size(); i-- > 0;) {
    if (paths[i].holds_raggedly(place)) return i;
  }
  return std::nullopt;
}

}  // namespace frond
