// Geometry as a graph. A node holds leaves, and instances of nodes that were added before it.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "scene/base/ray.h"
#include "scene/fractal/solid.h"
#include "scene/graph/bead_grid.h"

namespace frond {

struct ColoredSolid;

using NodeId = std::uint32_t;

struct Instance {
  Affine map;
  NodeId node = 0;
  MaterialId material_id = kInherit;
  Color tint{1};
  Box bounds;  // set by add_node
};

// An undistorted leaf, stored small. A cube's radius is half its side.
struct Bead {
  Vec3f center;
  float radius = 0;
  MaterialId material_id = kInherit;
};

struct Node {
  std::vector<Instance> instances;
  std::vector<Leaf> leaves;
  std::vector<Bead> beads;
  std::shared_ptr<const BeadGrid> grid;  // in a node that holds nothing else
  std::shared_ptr<const ColoredSolid>
      solid;  // an escape-time solid, which is alone too, and counts as a leaf
  Shape bead_shape = Shape::kSphere;
  std::vector<HalfSpace> cuts;  // keep a part of it; it then holds one instance and nothing else

  // Set by add_node.
  Box bounds;
  std::vector<Box> parts;  // a few boxes that hold it all, and fit closer than one does when it is turned
  double leaf_count = 0;   // through every instance
};

using Graph = std::vector<Node>;

// The way into an object's leaves, and how well they follow its attractor.
struct ModelRoot {
  Instance instance;
  double largest = 0;  // for exact leaves: the largest ratio of a leaf's word, with the object's transform
  double slack = 0;    // how much farther from the attractor it may be than that alone implies
};

NodeId add_node(Graph& graph, Node node);

// Makes the node's parts from its largest descendants, which must hold only instances and leaves. Without
// this, a box grows with each turn in a long chain of large children, such as a trunk.
void fit_parts(Graph& graph, NodeId id);

// An estimate, with the tracer's structures.
double bytes_of(std::span<const Node> nodes);

Box bounds_of(const Solid& solid);
Box bounds_of(const Bead& bead);
Box bounds_of(const Node& node, const Affine& map);

}  // namespace frond
