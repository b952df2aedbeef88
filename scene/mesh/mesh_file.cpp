#include "scene/mesh/mesh_file.h"

#include "scene/base/hull.h"
#include "scene/base/text.h"
#include "scene/mesh/mesh_formats.h"

namespace frond {
namespace {

// Copies of a vertex often differ in their last digits, and weld only when rounded. The rounding is about a
// point near the mesh, so that one in map coordinates keeps its shape.
void round_to_floats(std::vector<Vec3>& vertices) {
  const Box box = box_around(vertices);
  const Vec3 center = box.center();
  const Vec3 origin = max_component(absolute(center)) > 4 * max_component(box.size()) ? center : Vec3(0);
  for (Vec3& vertex : vertices) {
    if (const Vec3 offset = vertex - origin; offset.length2() < 1e60) vertex = origin + Vec3(Vec3f(offset));
  }
}

TriangleSoup read_triangles(const std::filesystem::path& file, const FileReader& read) {
  const std::string kind = extension_of(file);
  if (kind == ".obj") return read_obj(read(file));
  if (kind == ".ply") return read_ply(read(file));
  if (kind == ".stl") return read_stl(read(file));
  if (kind != ".gltf" && kind != ".glb")
    throw InputError("expected a name that ends in .obj, .ply, .stl, .gltf or .glb");
  return read_gltf(read(file),
                   [&](const std::filesystem::path& part) { return read(file.parent_path() / part); });
}

}  // namespace

Mesh read_mesh(const std::filesystem::path& file, const FileReader& read, bool smooth) {
  TriangleSoup soup = read_triangles(file, read);
  round_to_floats(soup.vertices);
  return mesh_of(std::move(soup), smooth);
}

}  // namespace frond
