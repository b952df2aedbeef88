#include "renderer/geometry/slabs.h"

#include <tbb/parallel_for.h>
#include <map>
#include <numbers>
#include <ranges>

#include "renderer/geometry/polytope.h"
#include "scene/base/random.h"
#include "scene/base/stretch.h"
#include "scene/graph/leaves.h"

namespace frond {

namespace {

// Solids that hold all of a node between them, and so give its exact reach in any direction, or a little
// more.
struct Envelope {
  std::vector<Solid> solids;
  std::span<const Vec3> mesh_corners;  // none: the cube stands for the mesh

  double reach(const Solid& solid, const Vec3& direction) const {
    const Vec3 own = transpose_times(solid.frame.linear, direction);
    double most = solid.shape == Shape::kSphere   ? std::sqrt(own.length2())
                  : solid.shape == Shape::kBranch ? std::sqrt(own.x * own.x + own.y * own.y) + std::abs(own.z)
                                                  : absolute(own).dot(Vec3(1));
    if (solid.shape == Shape::kMesh && !mesh_corners.empty()) {
      most = -kInfinity;
      for (const Vec3& corner : mesh_corners) most = std::max(most, corner.dot(own));
    }
    return solid.frame.offset.dot(direction) + most;
  }

  Slab slab(const Vec3& normal) const {
    double low = kInfinity, high = -kInfinity;
    for (const Solid& solid : solids) {
      low = std::min(low, -reach(solid, -normal));
      high = std::max(high, reach(solid, normal));
    }
    return {normal, (low + high) / 2, (high - low) / 2};
  }
};

size_t children_of(const Node& node) {
  return node.instances.size() + node.leaves.size() + node.beads.size();
}

// Opens the largest instances until there are enough, and takes the boxes of the rest.
Envelope envelope_of(const Graph& graph, NodeId id, const Mesh* mesh) {
  constexpr size_t kEnough = 600;
  Envelope envelope;
  if (mesh && mesh->vertices.size() <= 32) envelope.mesh_corners = mesh->vertices;
  const auto box_of = [&](const Instance& instance) {
    const Box& box = graph[instance.node].bounds;
    return instance.map * Affine{diagonal(box.size() / 2), box.center()};
  };
  std::multimap<double, Instance, std::greater<>> open{{0, {.node = id}}};
  for (size_t opened = 0; !open.empty();) {
    const Instance instance = open.extract(open.begin()).mapped();
    const Node& node = graph[instance.node];
    if (node.grid || node.solid || (opened > 0 && opened + children_of(node) > kEnough)) {
      envelope.solids.push_back({Shape::kCube, box_of(instance)});
      continue;
    }
    opened += children_of(node);
    for (size_t i = 0; i < node.leaves.size() + node.beads.size(); ++i)
      envelope.solids.push_back(within(instance, leaf_at(node, i)).solid);
    for (const Instance& inner : node.instances) {
      if (inner.bounds.isEmpty()) continue;
      const Instance placed = within(instance, inner);
      open.emplace(transformed(box_of(placed), kUnitCube).size().length2(), placed);
    }
  }
  return envelope;
}

// Of what all the slabs hold. A ray meets a convex solid in proportion to its area.
double area_within(std::span<const Slab> slabs, double radius) {
  const std::vector<HalfSpace> halves = halves_of(slabs);
  double area = 0;
  for (size_t i = 0; i < halves.size(); ++i) area += face_of(halves, i, radius).area();
  return area;
}

// What a ray costs: each slab is a little more to test, and all that it lets in costs a step.
double cost_of(std::span<const Slab> slabs, const Box& box) {
  const double radius = 10 * (box.size().length() + box.center().length());
  return area_within(slabs, radius) * (1 + 0.1 * static_cast<double>(slabs.size()));
}

Vec3 spiral_direction(int index, int count) {
  const double z = (index + 0.5) / count;
  return rotation({0, 0, 1}, 360 * std::numbers::phi * index) * Vec3(std::sqrt(1 - z * z), 0, z);
}

// Adds the slabs that cut most from the box, and then drops those that are missed least.
std::vector<Vec3> fitted_normals(const Envelope& whole, const Box& box) {
  constexpr int kDirections = 32;
  Envelope outer{{}, whole.mesh_corners};
  for (int i = 0; i < 2 * kDirections; ++i) {
    const Vec3 direction = spiral_direction(i / 2, kDirections) * (i % 2 == 0 ? 1 : -1);
    const Solid& farthest = *std::ranges::max_element(
        whole.solids, {}, [&](const Solid& solid) { return whole.reach(solid, direction); });
    if (std::ranges::count(outer.solids, farthest) == 0) outer.solids.push_back(farthest);
  }
  Slabs slabs = slabs_of(box), best = slabs;
  Random random(1);
  const auto improve = [&](Slab& slab, int tries, auto next_normal) {
    double cost = cost_of(slabs, box);
    for (int i = 0; i < tries; ++i) {
      const Slab before = std::exchange(slab, outer.slab(next_normal(i)));
      const double now = cost_of(slabs, box);
      now < cost ? void(cost = now) : void(slab = before);
    }
  };
  const auto refine = [&](Slab& slab) {
    improve(slab, 24, [&](int i) {
      const Vec3 step(random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1));
      return (slab.normal + step * (0.25 * std::pow(0.87, i))).normalized();
    });
  };
  while (slabs.size() < kMostSlabs + 2) {
    slabs.push_back(outer.slab(Vec3(1, 2, 3).normalized()));
    improve(slabs.back(), kDirections, [](int i) { return spiral_direction(i, kDirections); });
    refine(slabs.back());
  }
  while (slabs.size() > 3) {
    const auto without = [&](size_t i) {
      Slabs rest = slabs;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      return rest;
    };
    slabs = without(std::ranges::min(std::views::iota(size_t{0}, slabs.size()), {},
                                     [&](size_t i) { return cost_of(without(i), box); }));
    if (slabs.size() > kMostSlabs) continue;
    for (Slab& slab : slabs) refine(slab);
    if (cost_of(slabs, box) < cost_of(best, box)) best = slabs;
  }
  std::vector<Vec3> normals(best.size());
  std::ranges::transform(best, normals.begin(), &Slab::normal);
  return normals;
}

}  // namespace

std::vector<HalfSpace> halves_of(std::span<const Slab> slabs) {
  std::vector<HalfSpace> halves;
  halves.reserve(2 * slabs.size());
  for (const auto& [normal, middle, half] : slabs)
    halves.insert(halves.end(), {{normal, half + middle}, {-normal, half - middle}});
  return halves;
}

Slabs slabs_of(const Box& box) {
  Slabs slabs;
  for (int axis = 0; axis < 3; ++axis)
    slabs.push_back({column(Mat3(), axis), box.center()[axis], box.size()[axis] / 2});
  return slabs;
}

std::vector<Slabs> slabs_of(const Graph& graph, const Mesh* mesh, bool fit) {
  constexpr size_t kMostChildren = 10'000;
  const auto is_fitted = [&](const Node& node) {
    return fit && !node.bounds.isEmpty() && !node.grid && !node.solid && children_of(node) < kMostChildren;
  };
  // Nodes of many leaves all have about the attractor's shape, so one fit serves each class of size.
  const auto class_of = [](const Node& node) {
    return std::min<size_t>(static_cast<size_t>(std::ilogb(node.leaf_count)) / 6, 2);
  };
  std::array<std::vector<Vec3>, 3> normals;
  tbb::parallel_for(size_t{0}, normals.size(), [&](size_t size) {
    const auto first = std::ranges::find_if(
        graph, [&](const Node& node) { return is_fitted(node) && class_of(node) == size; });
    if (first != graph.end())
      normals[size] =
          fitted_normals(envelope_of(graph, static_cast<NodeId>(first - graph.begin()), mesh), first->bounds);
  });
  std::vector<Slabs> all(graph.size());
  tbb::parallel_for(size_t{0}, all.size(), [&](size_t id) {
    const Node& node = graph[id];
    all[id] = slabs_of(node.bounds);
    if (!is_fitted(node)) return;
    const Envelope envelope = envelope_of(graph, static_cast<NodeId>(id), mesh);
    Slabs fitted;
    for (const Vec3& normal : normals[class_of(node)]) fitted.push_back(envelope.slab(normal));
    if (cost_of(fitted, node.bounds) < cost_of(all[id], node.bounds)) all[id] = fitted;
  });
  return all;
}

}  // namespace frond
