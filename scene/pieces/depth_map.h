// What large balls hide from a view, in squares of sixteen pixels.
#pragma once

#include <vector>

#include "scene/pieces/view.h"

namespace frond {

class DepthMap {
 public:
  explicit DepthMap(const View& view);

  // The part of the ball that the half spaces keep.
  void add(const Ball& ball, std::span<const HalfSpace> kept);

  // Whether none of the ball can be seen, since it is hidden or outside the picture.
  bool hides(const Ball& ball) const;

 private:
  Imath::Box2i squares_under(const Ball& ball) const;
  size_t index(int column, int row) const {
    return static_cast<size_t>(row) * static_cast<size_t>(size_.x) + static_cast<size_t>(column);
  }

  View view_;
  Imath::V2i size_;
  std::vector<double> depths_;  // beyond which all of each square is hidden
};

}  // namespace frond
