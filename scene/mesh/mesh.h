// Triangles as a primitive.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "scene/base/ray.h"

namespace frond {

using Triangle = std::array<std::uint32_t, 3>;

using CornerNormals = std::array<Vec3f, 3>;

struct Blade;

struct TriangleSoup {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  std::vector<CornerNormals> corner_normals;  // one for each triangle, or none. Zero where a file gives none

  bool operator==(const TriangleSoup&) const = default;
};

// Like every unit shape, it lies in [-1, 1]^3.
struct Mesh : TriangleSoup {
  Affine frame;                  // from there to where it stood; it only scales and shifts
  bool closed = false;           // it bounds a solid, and its triangles turn counter-clockwise from outside
  std::vector<HalfSpace> faces;  // if it is convex, and has few
  std::shared_ptr<const Blade>
      blade;  // the smooth leaf that the triangles stand for, which is traced in their place

  // Not a unit vector: its length is twice the area.
  Vec3 normal_of(const Triangle& t) const {
    return (vertices[t[1]] - vertices[t[0]]).cross(vertices[t[2]] - vertices[t[0]]);
  }
  bool operator==(const Mesh&) const = default;
};

// The soup, welded and stretched to fill the cube, except along an axis where it is flat. Throws InputError,
// with no place, if no triangle has an area or a vertex is not a number. Only a `smooth` mesh has corner
// normals: the soup's, or else the mean of the faces about each vertex.
Mesh mesh_of(TriangleSoup soup, bool smooth = false);

// The mesh, shrunk within the cube to its original proportions.
Mesh in_proportion(Mesh mesh);

// An open mesh counts both of its sides.
double area_of(const Mesh& mesh);

}  // namespace frond
