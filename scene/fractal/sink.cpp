#include "scene/fractal/sink.h"

namespace frond {

void LeafSink::add_bead_once(const Vec3& center, double radius, MaterialId material_id) {
  if (radius != last_radius_) {
    const double size_class = std::floor(2 * std::log2(radius));
    const double cell = kMergeDistance / std::sqrt(3) * std::exp2(size_class / 2);
    last_cells_ = &cells_.try_emplace(static_cast<int>(size_class), cell, center).first->second;
    last_radius_ = radius;
  }
  if (last_cells_->insert(center)) add_bead(center, radius, material_id);
}

}  // namespace frond
