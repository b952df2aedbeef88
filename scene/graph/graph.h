// Geometry as a graph. A node holds leaves, and transformed instances to nodes that were added before it.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "scene/graph/bead_grid.h"
#include "scene/object.h"

namespace frond {

// An index into an object's materials: its condensation solids first, then its palette.
using MaterialId = std::uint16_t;
inline constexpr MaterialId kInherit = 0xffff;  // from the nearest instance above that has one

using NodeId = std::uint32_t;

struct Instance {
  Affine map;
  NodeId node = 0;
  MaterialId material_id = kInherit;
  Color tint{1};
  Box bounds;  // set by add_node
};

struct Leaf {
  Solid solid;
  MaterialId material_id = kInherit;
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
  Shape bead_shape = Shape::kSphere;
  std::vector<HalfSpace> cuts;  // keep a part of it; it then holds one instance and nothing else

  // Set by add_node.
  Box bounds;
  std::vector<Box> parts;  // a few boxes that hold it all, and fit closer than one does when it is turned
  double leaf_count = 0;   // through every instance
};

using Graph = std::vector<Node>;

NodeId add_node(Graph& graph, Node node);

Box bounds_of(const Solid& solid);
Box bounds_of(const Bead& bead);
Box bounds_of(const Node& node, const Affine& map);

// An estimate for the graph and the tracer's structures together.
double bytes_for(double instances, double leaves, double beads);

}  // namespace frond
