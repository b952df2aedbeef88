// The faces that a mesh file lists, and their triangulation.
#pragma once

#include <span>

#include "scene/mesh/mesh.h"

namespace frond {

// Throws InputError past the limit on triangles, which also allows three vertices for each.
void enforce_mesh_size(size_t vertices, size_t triangles);

// A face may name a vertex that is added later. Both adders enforce the limit on triangles.
class Polygons {
 public:
  void add_vertex(const Vec3& vertex);
  void add_normal(const Vec3& normal);
  // A point or a line is left out. Without `normals`, each corner has the normal with its vertex's index.
  void add_face(std::span<const std::uint32_t> corners, std::span<const std::uint32_t> normals = {});
  void add_strip(std::span<const std::uint32_t> corners);

  size_t normal_count() const { return normals_.size(); }
  size_t vertex_count() const { return vertices_.size(); }

  // Every index must be that of a vertex by now. A concave face keeps its outline.
  TriangleSoup triangulated() &&;

 private:
  std::vector<Vec3> vertices_;
  std::vector<std::uint32_t> corners_;  // of all faces in turn
  std::vector<Vec3f> normals_;
  std::vector<std::uint32_t> normal_indices_;  // one for each corner. One that is out of range names none
  std::vector<std::uint32_t> sizes_;
};

// Throws InputError unless `index` is a whole number from 0 to below `count`.
std::uint32_t vertex_index(double index, size_t count);

}  // namespace frond
