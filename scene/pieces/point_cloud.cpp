#include "scene/pieces/point_cloud.h"

namespace frond {

void PointCloud::add_bead_once(const Vec3& center, double radius, MaterialId material_id) {
  if (radius != last_radius_) {
    const double size_class = std::floor(2 * std::log2(radius));
    const double cell = kMergeDistance / std::sqrt(3) * std::exp2(size_class / 2);
    last_cells_ = &cells_.try_emplace(static_cast<int>(size_class), cell, center).first->second;
    last_radius_ = radius;
  }
  if (last_cells_->insert(center)) add_bead(center, radius, material_id);
}

double PointCloud::bytes() const {
  return bytes_for(0, static_cast<double>(leaves_.size()), static_cast<double>(beads_.size()));
}

void PointCloud::store_beads(std::span<PlacedBead> beads, Shape shape, Graph& graph, Node& root) {
  constexpr size_t kMostBeads = 32768;
  constexpr double kMostRadiiAcross = 8192;
  Box box;
  double smallest = kInfinity;
  for (const PlacedBead& bead : beads) {
    box.extendBy(bead.center);
    smallest = std::min(smallest, bead.radius);
  }
  if (beads.size() > kMostBeads || max_component(box.size()) > kMostRadiiAcross * smallest) {
    const auto axis = static_cast<int>(box.majorAxis());
    const size_t half = beads.size() / 2;
    std::nth_element(
        beads.begin(), beads.begin() + static_cast<std::ptrdiff_t>(half), beads.end(),
        [&](const PlacedBead& a, const PlacedBead& b) { return a.center[axis] < b.center[axis]; });
    store_beads(beads.first(half), shape, graph, root);
    store_beads(beads.subspan(half), shape, graph, root);
    return;
  }
  // In units of the smallest bead, so that no scale of scene leaves the range of a float.
  Node node{.bead_shape = shape};
  node.beads.reserve(beads.size());
  for (const PlacedBead& bead : beads) {
    node.beads.push_back({Vec3f((bead.center - box.center()) / smallest),
                          static_cast<float>(bead.radius / smallest), bead.material_id});
  }
  root.instances.push_back(
      {.map = translation(box.center()) * scaling(smallest), .node = add_node(graph, std::move(node))});
}

Instance PointCloud::store(Graph& graph, Shape bead_shape) && {
  Node root{.leaves = std::move(leaves_)};
  if (!beads_.empty()) store_beads(beads_, bead_shape, graph, root);
  if (root.leaves.empty() && root.instances.size() == 1) return root.instances[0];
  return {.node = add_node(graph, std::move(root))};
}

}  // namespace frond
