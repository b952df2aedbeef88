// Leaves as triangles.
#pragma once

#include <span>

#include "scene/object.h"

namespace frond {

struct ShapeMesh : TriangleSoup {
  std::vector<Vec3> normals;  // one for each vertex; none if its faces are flat
};

// In its unit frame. A sphere has 20 * 4^`fineness` triangles.
ShapeMesh unit_shape(Shape shape, double taper, const Mesh* mesh, int fineness);

// Appends its image under the map.
void append_shape(const ShapeMesh& shape, const Affine& map, ShapeMesh& to);

// The part of a convex shape that the half spaces keep.
ShapeMesh clipped(const ShapeMesh& convex, std::span<const HalfSpace> kept);

}  // namespace frond
