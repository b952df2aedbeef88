// The leaves of a graph, however they are stored.
#pragma once

#include "scene/graph/graph.h"

namespace frond {

// Numbered through a node's leaves, and then its beads.
inline Leaf leaf_at(const Node& node, size_t index) {
  if (index < node.leaves.size()) return node.leaves[index];
  const Bead& bead = node.beads[index - node.leaves.size()];
  return {{node.bead_shape, {diagonal(Vec3(bead.radius)), Vec3(bead.center)}}, bead.material_id};
}

// Calls `visit(leaf, number)` for the packed beads that may hold the point, until it returns true.
template <class Visit>
bool any_packed_leaf_near(const Node& node, const Vec3& point, Visit visit) {
  const BeadGrid& grid = *node.grid;
  // A bead reaches out of its cell by less than a cell.
  const auto cell_at = [](const Vec3& at) { return Imath::V3i(at + Vec3(2)) - Imath::V3i(2); };
  const Imath::V3i low = cell_at(point - Vec3(bead_overhang(grid))),
                   high = cell_at(point + Vec3(bead_overhang(grid)));
  for (Imath::V3i cell = low; cell.z <= high.z; ++cell.z) {
    for (cell.y = low.y; cell.y <= high.y; ++cell.y) {
      for (cell.x = low.x; cell.x <= high.x; ++cell.x) {
        const std::optional<std::uint32_t> bead = bead_in(grid, cell);
        if (!bead) continue;
        const Vec3 center = Vec3(cell / 4 * 4) + center_in_brick(grid, *bead);
        const Solid solid{node.bead_shape, {diagonal(Vec3(grid.diameter / 2)), center}};
        if (visit(Leaf{solid, material_of(grid, *bead)}, *bead)) return true;
      }
    }
  }
  return false;
}

// The inner instance, as seen from where the outer one is.
inline Instance within(const Instance& outer, const Instance& inner) {
  return {outer.map * inner.map, inner.node,
          inner.material_id == kInherit ? outer.material_id : inner.material_id, outer.tint * inner.tint};
}

inline Leaf within(const Instance& outer, Leaf leaf) {
  leaf.solid.frame = outer.map * leaf.solid.frame;
  return {leaf.solid, leaf.material_id == kInherit ? outer.material_id : leaf.material_id};
}

// Adds the node's own cuts to those above it. All are then in the frame that holds the instance.
inline std::vector<HalfSpace> cuts_within(const Instance& instance, const Node& node,
                                          std::vector<HalfSpace> cuts) {
  for (const HalfSpace& cut : node.cuts) cuts.push_back(preimage(inverse(instance.map), cut));
  return cuts;
}

// Calls `visit(leaf, cuts)`, with both placed by the instance. There must be no packed beads.
template <class Visit>
void for_each_leaf(const Graph& graph, const Instance& instance, const Visit& visit,
                   const std::vector<HalfSpace>& above = {}) {
  const Node& node = graph[instance.node];
  const std::vector<HalfSpace> cuts = cuts_within(instance, node, above);
  for (size_t i = 0; i < node.leaves.size() + node.beads.size(); ++i)
    visit(within(instance, leaf_at(node, i)), cuts);
  for (const Instance& inner : node.instances) for_each_leaf(graph, within(instance, inner), visit, cuts);
}

}  // namespace frond
