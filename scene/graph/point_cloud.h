// Leaves that no tier can share, stored one by one in the scene's own coordinates.
#pragma once

#include <map>
#include <span>

#include "scene/fractal/ifs/cell_set.h"
#include "scene/graph/graph.h"

namespace frond {

class PointCloud {
 public:
  void add_bead(const Vec3& center, double radius, MaterialId material_id) {
    beads_.push_back({center, radius, material_id});
  }

  // Adds the bead unless one of about its size is already within a fraction of its radius.
  void add_bead_once(const Vec3& center, double radius, MaterialId material_id);

  void add_leaf(const Leaf& leaf) { leaves_.push_back(leaf); }

  // How far the bead that stands in for a dropped one may be from it, in radii.
  static constexpr double kMergeDistance = 1.4;

  double bytes() const;

  // Cuts the cloud into nodes that are small enough for floats, and returns the way to them.
  Instance store(Graph& graph, Shape bead_shape) &&;

 private:
  struct PlacedBead {
    Vec3 center;
    double radius = 0;
    MaterialId material_id = 0;
  };

  static void store_beads(std::span<PlacedBead> beads, Shape shape, Graph& graph, Node& root);

  std::vector<PlacedBead> beads_;
  std::vector<Leaf> leaves_;
  std::map<int, CellSet> cells_;  // for each half octave of radius
  double last_radius_ = 0;
  CellSet* last_cells_ = nullptr;
};

}  // namespace frond
