// A hierarchical depth buffer, for occlusion culling of spheres. Its cells are squares four pixels wide.
#pragma once

#include <vector>

#include "scene/lod/view.h"

namespace frond {

class DepthMap {
 public:
  explicit DepthMap(const View& view);

  // Adds an occluder: the part of the ball that lies in all the half spaces.
  void add(const Ball& ball, std::span<const HalfSpace> kept);

  // Call it between add and hides.
  void build_pyramid();

  // Whether none of the ball can be seen, since it is hidden or outside the picture.
  bool hides(const Ball& ball) const;

 private:
  Imath::Box2i squares_under(const Ball& ball) const;
  bool hides(const Imath::Box2i& squares, double depth, size_t level, const Imath::V2i& at) const;

  struct Level {
    Imath::V2i size;
    std::vector<double> depths;  // beyond which all of each square is hidden
    size_t index(int column, int row) const {
      return static_cast<size_t>(row) * static_cast<size_t>(size.x) + static_cast<size_t>(column);
    }
  };

  View view_;
  Imath::V2i size_;
  std::vector<Level> levels_;  // each has squares twice as wide as the last
};

}  // namespace frond
