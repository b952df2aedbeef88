// Where every source puts the leaves that it finds, in the scene's coordinates.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "scene/fractal/budget.h"
#include "scene/fractal/ifs/cell_set.h"
#include "scene/fractal/solid.h"

namespace frond {

struct PlacedBead {
  Vec3 center;
  double radius = 0;
  MaterialId material_id = 0;
};

class LeafSink {
 public:
  // How far the bead that stands in for a dropped one may be from it, in radii.
  static constexpr double kMergeDistance = 1.4;

  // Adds the bead unless one of about its size is already within a fraction of its radius.
  void add_bead_once(const Vec3& center, double radius, MaterialId material_id) {
    if (radius != last_radius_) {
      const double size_class = std::floor(2 * std::log2(radius));
      const double cell = kMergeDistance / std::sqrt(3) * std::exp2(size_class / 2);
      last_cells_ = &cells_.try_emplace(static_cast<int>(size_class), cell, center).first->second;
      last_radius_ = radius;
    }
    if (last_cells_->insert(center)) add_bead(center, radius, material_id);
  }
  void add_bead(const Vec3& center, double radius, MaterialId material_id) {
    beads.push_back({center, radius, material_id});
  }
  double bytes() const {
    return bytes_for(0, static_cast<double>(leaves.size()), static_cast<double>(beads.size()));
  }

  std::vector<PlacedBead> beads;
  std::vector<Leaf> leaves;
  std::vector<std::string> notes;

 private:
  std::map<int, CellSet> cells_;  // for each half octave of radius
  double last_radius_ = 0;
  CellSet* last_cells_ = nullptr;
};

}  // namespace frond
