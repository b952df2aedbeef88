#include "scene/lod/depth_map.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace frond {

namespace {

constexpr int kSquarePixels = 4;

// How far along it the ray enters, or infinity. Its direction need not be a unit vector.
double entry_into(const Ball& ball, std::span<const HalfSpace> kept, const Ray& ray) {
  const double scale = ray.direction.length2();
  const double middle = (ball.center - ray.origin).dot(ray.direction) / scale;
  const double half =
      std::sqrt((ball.radius * ball.radius - (ray.at(middle) - ball.center).length2()) / scale);
  double near = middle - half, far = middle + half;
  for (const HalfSpace& side : kept) {
    const double pace = side.normal.dot(ray.direction);
    const double crossing = (side.offset - side.normal.dot(ray.origin)) / pace;
    (pace < 0 ? near = std::max(near, crossing) : far = std::min(far, crossing));
  }
  return near > 0 && near <= far ? near : kInfinity;
}

}  // namespace

DepthMap::DepthMap(const View& view)
    : view_(view), size_(view.width / kSquarePixels + 1, view.height / kSquarePixels + 1) {
  for (Imath::V2i size = size_;; size = (size + Imath::V2i(1)) / 2) {
    Level& level = levels_.emplace_back(Level{size});
    level.depths.resize(level.index(0, size.y), kInfinity);
    if (size == Imath::V2i(1)) break;
  }
}

Imath::Box2i DepthMap::squares_under(const Ball& ball) const {
  const Vec3 from_eye = ball.center - view_.eye;
  const double depth = from_eye.dot(view_.forward);
  if (depth < -ball.radius) return {};
  Imath::Box2i squares({0, 0}, size_ - Imath::V2i(1));
  if (view_.perspective && depth < 1.01 * ball.radius) return squares;
  for (int axis = 0; axis < 2; ++axis) {
    // In an oblique view the two directions are not at right angles.
    const Vec3 across = (axis == 0 ? view_.up : view_.right).cross(view_.forward);
    const Vec3 measure = across / across.dot(axis == 0 ? view_.right : view_.up);
    const auto square_at = [&](double side) {
      const double offset = from_eye.dot(measure) + side * ball.radius * measure.length();
      const double distance = view_.perspective ? depth - std::copysign(ball.radius, offset * side) : 1;
      return static_cast<int>(std::floor(std::clamp(
          offset / distance / view_.pixel / kSquarePixels + size_[axis] / 2.0, -1.0, 1.0 * size_[axis])));
    };
    squares.min[axis] = std::max(square_at(-1), 0);
    squares.max[axis] = std::min(square_at(1), size_[axis] - 1);
  }
  return squares;
}

void DepthMap::add(const Ball& ball, std::span<const HalfSpace> kept) {
  const auto entry_at = [&](int column, int row) {
    const Vec3 offset = (view_.right * (column - size_.x / 2.0) + view_.up * (row - size_.y / 2.0)) *
                        (kSquarePixels * view_.pixel);
    return entry_into(
        ball, kept,
        view_.perspective ? Ray{view_.eye, view_.forward + offset} : Ray{view_.eye + offset, view_.forward});
  };
  const Imath::Box2i squares = squares_under(ball);
  const double nearest = (ball.center - view_.eye).dot(view_.forward) - ball.radius;
  for (int row = squares.min.y; row <= squares.max.y; ++row) {
    for (int column = squares.min.x; column <= squares.max.x; ++column) {
      double& depth = levels_[0].depths[levels_[0].index(column, row)];
      // The solid is convex, so it is nowhere farther than at one of the corners.
      if (nearest < depth)
        depth = std::min(depth, std::max({entry_at(column, row), entry_at(column + 1, row),
                                          entry_at(column, row + 1), entry_at(column + 1, row + 1)}));
    }
  }
}

void DepthMap::build_pyramid() {
  for (size_t level = 1; level < levels_.size(); ++level) {
    const Level& fine = levels_[level - 1];
    Level& coarse = levels_[level];
    std::ranges::fill(coarse.depths, 0);
    for (int row = 0; row < fine.size.y; ++row) {
      for (int column = 0; column < fine.size.x; ++column) {
        double& depth = coarse.depths[coarse.index(column / 2, row / 2)];
        depth = std::max(depth, fine.depths[fine.index(column, row)]);
      }
    }
  }
}

bool DepthMap::hides(const Imath::Box2i& squares, double depth, size_t level, const Imath::V2i& at) const {
  const Imath::V2i low(squares.min.x >> level, squares.min.y >> level);
  const Imath::V2i high(squares.max.x >> level, squares.max.y >> level);
  if (!Imath::Box2i(low, high).intersects(at)) return true;
  if (depth > levels_[level].depths[levels_[level].index(at.x, at.y)]) return true;
  if (level == 0) return false;
  for (int child = 0; child < 4; ++child) {
    if (!hides(squares, depth, level - 1, 2 * at + Imath::V2i(child % 2, child / 2))) return false;
  }
  return true;
}

bool DepthMap::hides(const Ball& ball) const {
  const Imath::Box2i squares = squares_under(ball);
  if (squares.isEmpty()) return true;
  // The first level at which one square holds them all.
  const auto level = static_cast<size_t>(std::bit_width(
      static_cast<unsigned>((squares.min.x ^ squares.max.x) | (squares.min.y ^ squares.max.y))));
  return hides(squares, (ball.center - view_.eye).dot(view_.forward) - ball.radius, level,
               {squares.min.x >> level, squares.min.y >> level});
}

}  // namespace frond
