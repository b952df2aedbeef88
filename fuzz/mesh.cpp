// The mesh readers. The first byte picks the format, and the rest is the file.
#include "fuzz/fuzz.h"
#include "scene/mesh/mesh_file.h"

using namespace frond;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  if (size == 0) return 0;
  const char* name = std::array{"a.obj", "a.ply", "a.stl", "a.gltf"}[data[0] % 4];
  Mesh mesh;
  try {
    mesh = read_mesh(name, [&](const auto&) { return std::string(fuzz::as_bytes(data + 1, size - 1)); });
  } catch (const InputError&) {
    return 0;
  }
  for (const Triangle& triangle : mesh.triangles)
    fuzz::require(std::ranges::max(triangle) < mesh.vertices.size(), "every index names a vertex");
  for (const Vec3& vertex : mesh.vertices)
    fuzz::require(std::isfinite(vertex.length2()), "every vertex is finite");
  return 0;
}
