#include "scene/graph/graph.h"

#include <tbb/parallel_for.h>

#include <array>
#include <map>

#include "scene/fractal/budget.h"
#include "scene/fractal/escape/escape.h"

namespace frond {
namespace {

template <class Visit>
void for_each_box(const Node& node, Visit visit) {
  for (const Instance& instance : node.instances) visit(instance.bounds);
  for (const Leaf& leaf : node.leaves) visit(bounds_of(leaf.solid));
  for (const Bead& bead : node.beads) visit(bounds_of(bead));
  if (node.grid) visit(node.grid->bounds);
  if (node.solid) visit(node.solid->bounds);
}

// Gathers boxes by where their centres fall in a coarse grid over the node. `for_each(visit)` lists them.
template <class ForEach>
std::vector<Box> parts_of(const Node& node, ForEach for_each) {
  constexpr size_t kGrid = 4;
  std::array<Box, kGrid * kGrid * kGrid> cells;
  const Vec3 size = node.bounds.size();
  for_each([&](const Box& box) {
    size_t index = 0;
    for (int axis = 0; axis < 3; ++axis) {
      const double at = size[axis] > 0 ? (box.center()[axis] - node.bounds.min[axis]) / size[axis] : 0;
      index = index * kGrid + static_cast<size_t>(std::clamp(at * kGrid, 0.0, kGrid - 1.0));
    }
    cells[index].extendBy(box);
  });
  std::vector<Box> parts;
  std::copy_if(cells.begin(), cells.end(), std::back_inserter(parts),
               [](const Box& box) { return !box.isEmpty(); });
  return parts;
}

bool is_diagonal(const Mat3& m) { return m == diagonal({m[0][0], m[1][1], m[2][2]}); }

}  // namespace

NodeId add_node(Graph& graph, Node node) {
  tbb::parallel_for(tbb::blocked_range<size_t>(0, node.instances.size(), 1024), [&](const auto& range) {
    for (size_t i = range.begin(); i != range.end(); ++i) {
      Instance& instance = node.instances[i];
      instance.bounds = bounds_of(graph[instance.node], instance.map);
    }
  });
  for_each_box(node, [&](const Box& box) { node.bounds.extendBy(box); });
  node.parts = parts_of(node, [&](const auto& visit) { for_each_box(node, visit); });
  node.leaf_count = static_cast<double>(node.leaves.size() + node.beads.size()) +
                    (node.grid ? node.grid->beads : 0) + (node.solid ? 1 : 0);
  for (const Instance& instance : node.instances) node.leaf_count += graph[instance.node].leaf_count;
  graph.push_back(std::move(node));
  return static_cast<NodeId>(graph.size() - 1);
}

void fit_parts(Graph& graph, NodeId id) {
  constexpr size_t kEnough = 200;
  std::vector<Box> boxes;
  std::multimap<double, Instance, std::greater<>> open{{0, {.node = id}}};
  while (!open.empty() && (boxes.size() + open.size() < kEnough)) {
    const Instance outer = open.extract(open.begin()).mapped();
    const Node& node = graph[outer.node];
    for (const Leaf& leaf : node.leaves)
      boxes.push_back(bounds_of(Solid{leaf.solid.shape, outer.map * leaf.solid.frame, leaf.solid.taper}));
    for (const Instance& inner : node.instances) {
      const Affine map = outer.map * inner.map;
      const Box box = transformed(map, graph[inner.node].bounds);
      open.emplace(box.size().length2(), Instance{.map = map, .node = inner.node, .bounds = box});
    }
  }
  for (const auto& [size, instance] : open) boxes.push_back(instance.bounds);
  graph[id].parts = parts_of(graph[id], [&](const auto& visit) { std::ranges::for_each(boxes, visit); });
}

double bytes_of(std::span<const Node> nodes) {
  double bytes = 0;
  for (const Node& node : nodes) {
    bytes += bytes_for(static_cast<double>(node.instances.size()), static_cast<double>(node.leaves.size()),
                       static_cast<double>(node.beads.size()));
    if (node.grid) bytes += bytes_of(*node.grid);
  }
  return bytes;
}

Box bounds_of(const Solid& solid) {
  const Mat3& m = solid.frame.linear;
  const Vec3& center = solid.frame.offset;
  if (solid.shape == Shape::kCube || solid.shape == Shape::kMesh) return transformed(solid.frame, kUnitCube);
  if (solid.shape == Shape::kSphere) {
    const Vec3 reach(row(m, 0).length(), row(m, 1).length(), row(m, 2).length());
    return {center - reach, center + reach};
  }
  const auto across = [&](int i) { return Vec2(m[i][0], m[i][1]).length(); };
  const Vec3 disc(across(0), across(1), across(2));
  const Vec3 base = center - column(m, 2);
  const Vec3 tip = center + column(m, 2);
  Box box(base - disc, base + disc);
  box.extendBy(Box(tip - disc * solid.taper, tip + disc * solid.taper));
  return box;
}

Box bounds_of(const Bead& bead) {
  return {Vec3(bead.center) - Vec3(bead.radius), Vec3(bead.center) + Vec3(bead.radius)};
}

Box bounds_of(const Node& node, const Affine& map) {
  if (is_diagonal(map.linear)) return transformed(map, node.bounds);
  Box box;
  for (const Box& part : node.parts) box.extendBy(transformed(map, part));
  return box;
}

}  // namespace frond
