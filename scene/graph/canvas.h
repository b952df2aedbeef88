// A dense grid that points are drawn into, before it is packed into a BeadGrid.
#pragma once

#include "scene/fractal/affine/samples.h"
#include "scene/graph/bead_grid.h"

namespace frond {

class Canvas {
 public:
  // Empties it, and makes it `side` cells wide.
  void clear(int side);

  // Marks the cells of the points' images, and returns how many points it tried.
  size_t draw(const Samples& samples, const Affine& to_cells, std::uint16_t material_id);

  // To the middle of the nearest marked cell; infinite if that is far.
  double distance_from(const Vec3& point) const;

  BeadGrid packed(double diameter) const;

 private:
  int side_ = 0;
  std::vector<std::uint64_t> cells_;
  std::vector<std::uint16_t> material_ids_ = std::vector<std::uint16_t>(8 * kGridBricks + 8);
};

}  // namespace frond
