// Tight bounds for the nodes of a graph (Kay and Kajiya, "Ray Tracing Complex Scenes"). An instance's map
// carries its node's slabs with it, so shear loosens nothing, and a tetrahedron's bound is the tetrahedron.
#pragma once

#include <vector>

#include "scene/graph/graph.h"
#include "scene/mesh/mesh.h"

namespace frond {

inline constexpr size_t kMostSlabs = 5;

// The points with |normal . x - middle| <= half.
struct Slab {
  Vec3 normal;
  double middle = 0;
  double half = 0;
};

using Slabs = std::vector<Slab>;

std::vector<HalfSpace> halves_of(std::span<const Slab> slabs);

Slabs slabs_of(const Box& box);

// Three to five for each node, in its own frame. Without `fit`, which takes some milliseconds, they are its
// box.
std::vector<Slabs> slabs_of(const Graph& graph, const Mesh* mesh, bool fit);

}  // namespace frond
