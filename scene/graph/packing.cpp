#include "scene/graph/packing.h"

#include "scene/base/stretch.h"

namespace frond {

// A node is traced in floats, so the small grids of a close view go into nodes within nodes.
Instance store_grids(std::vector<PlacedGrid> grids, Shape shape, Graph& graph) {
  constexpr double kWidestSpread = 256;
  const auto cell = [](const PlacedGrid& placed) { return norm(placed.map.linear); };
  std::ranges::stable_sort(grids, {}, cell);
  Node node;
  double finest = grids.empty() ? 0 : cell(grids[0]);
  for (PlacedGrid& placed : grids) {
    if (cell(placed) > kWidestSpread * finest) {
      node = {.instances = {{.node = add_node(graph, std::move(node))}}};
      finest = cell(placed);
    }
    const auto grid = std::make_shared<const BeadGrid>(std::move(placed.grid));
    node.instances.push_back(
        {.map = placed.map, .node = add_node(graph, {.grid = grid, .bead_shape = shape})});
  }
  return {.node = add_node(graph, std::move(node))};
}

}  // namespace frond
