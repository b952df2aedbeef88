// Strips of ground: footpaths, and places that a scatter leaves empty.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "scene/base/geometry.h"

namespace frond {

// All that lies within half of `width` of a smooth curve through the points. One point gives a disc.
struct Route {
  std::vector<Vec2> points;  // [x, z]
  double width = 0;

  bool operator==(const Route&) const = default;
};

// A route, ready for many questions.
class Corridor {
 public:
  explicit Corridor(const Route& route);

  bool holds(const Vec2& place) const { return is_within(place, half_width_); }

  // The same, with an edge that wanders in and out, as that of a trodden path does.
  bool holds_raggedly(const Vec2& place) const;

 private:
  bool is_within(const Vec2& place, double reach, size_t box = 1) const;

  double half_width_;
  std::vector<Vec2> curve_;
  std::vector<Imath::Box2d> boxes_;  // a binary heap, whose second half is around the curve's segments
};

// The last of the paths that holds the place raggedly.
std::optional<size_t> path_at(std::span<const Corridor> paths, const Vec2& place);

}  // namespace frond
