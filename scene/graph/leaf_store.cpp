#include "scene/graph/leaf_store.h"

namespace frond {

namespace {

struct Child {
  Box bounds;
  std::variant<Leaf, Instance> what;
};

// A node is traced in floats, so in a deep zoom its smallest children would all fall in one box. They get
// nodes of their own.
void add_children(std::span<Child> children, Graph& graph, Node& node) {
  constexpr double kMostSizesAcross = 30'000;
  constexpr std::ptrdiff_t kFew = 8, kGroups = 4;
  Box all;
  for (const Child& child : children) all.extendBy(child.bounds);
  const auto is_large = [&](const Child& child) {
    return kMostSizesAcross * max_component(child.bounds.size()) > max_component(all.size());
  };
  auto small = std::stable_partition(children.begin(), children.end(), is_large);
  if (children.end() - small < kFew) small = children.end();
  for (const Child& child : std::span(children.begin(), small)) {
    const auto* leaf = std::get_if<Leaf>(&child.what);
    leaf ? node.leaves.push_back(*leaf) : node.instances.push_back(std::get<Instance>(child.what));
  }
  // By size, since they get smaller towards the camera's aim.
  std::stable_sort(small, children.end(), [](const Child& a, const Child& b) {
    return a.bounds.size().length2() < b.bounds.size().length2();
  });
  for (std::ptrdiff_t i = 0, count = children.end() - small; i < kGroups && count > 0; ++i) {
    Node group;
    add_children({small + count * i / kGroups, small + count * (i + 1) / kGroups}, graph, group);
    node.instances.push_back({.node = add_node(graph, std::move(group))});
  }
}

Node nested(const Node& flat, Graph& graph) {
  std::vector<Child> children;
  children.reserve(flat.leaves.size() + flat.instances.size());
  for (const Leaf& leaf : flat.leaves) children.push_back({bounds_of(leaf.solid), leaf});
  for (const Instance& instance : flat.instances)
    children.push_back({bounds_of(graph[instance.node], instance.map), instance});
  Node node;
  add_children(children, graph, node);
  return node;
}

void store_beads(std::span<PlacedBead> beads, Shape shape, Graph& graph, Node& root) {
  constexpr size_t kMostBeads = 32768;
  constexpr double kMostRadiiAcross = 8192;
  Box box;
  double smallest = kInfinity, largest = 0;
  for (const PlacedBead& bead : beads) {
    box.extendBy(bead.center);
    smallest = std::min(smallest, bead.radius);
    largest = std::max(largest, bead.radius);
  }
  // One large bead would spread the box of many small ones over all their neighbours.
  constexpr double kMostSizeRatio = 256;
  if (largest > kMostSizeRatio * smallest) {
    const double middle = std::sqrt(largest) * std::sqrt(smallest);
    const auto large = std::stable_partition(beads.begin(), beads.end(),
                                             [&](const PlacedBead& bead) { return bead.radius < middle; });
    store_beads({beads.begin(), large}, shape, graph, root);
    store_beads({large, beads.end()}, shape, graph, root);
    return;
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

}  // namespace

Instance store_leaves(LeafSink sink, Shape bead_shape, Graph& graph) {
  Node root{.leaves = std::move(sink.leaves)};
  if (!sink.beads.empty()) store_beads(sink.beads, bead_shape, graph, root);
  if (root.leaves.empty() && root.instances.size() == 1) return root.instances[0];
  constexpr size_t kMostNested = 500'000;
  return {.node = add_node(graph, root.leaves.size() < kMostNested ? nested(root, graph) : std::move(root))};
}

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
