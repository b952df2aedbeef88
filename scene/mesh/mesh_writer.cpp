#include "scene/mesh/mesh_writer.h"

#include <assimp/cexport.h>
#include <assimp/material.h>
#include <assimp/scene.h>

#include <assimp/Exporter.hpp>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <span>
#include <sstream>

namespace frond {

namespace {

// The scene owns all that it points to.
void fill_scene(aiScene& scene, const TriangleSoup& surface, bool with_normals) {
  scene.mRootNode = new aiNode("frond");
  scene.mRootNode->addChildren(1, std::array{new aiNode("union")}.data());
  aiNode& node = *scene.mRootNode->mChildren[0];
  node.mMeshes = new unsigned[1]{0};
  scene.mMaterials = new aiMaterial*[1]{new aiMaterial};
  scene.mMeshes = new aiMesh*[1]{new aiMesh};
  node.mNumMeshes = scene.mNumMaterials = scene.mNumMeshes = 1;

  aiMesh& mesh = *scene.mMeshes[0];
  mesh.mPrimitiveTypes = aiPrimitiveType_TRIANGLE;
  const auto narrow = [](const Vec3& v) { return aiVector3D(Vec3f(v).x, Vec3f(v).y, Vec3f(v).z); };
  // Assimp takes the normal of a face from its vertices, which then cannot be shared.
  mesh.mVertices = new aiVector3D[with_normals ? 3 * surface.triangles.size() : surface.vertices.size()];
  mesh.mNormals = with_normals ? new aiVector3D[3 * surface.triangles.size()] : nullptr;
  for (size_t i = 0; i < surface.vertices.size() && !with_normals; ++i)
    mesh.mVertices[mesh.mNumVertices++] = narrow(surface.vertices[i]);
  mesh.mFaces = new aiFace[surface.triangles.size()];
  for (const Triangle& t : surface.triangles) {
    aiFace& face = mesh.mFaces[mesh.mNumFaces++];
    face.mIndices = new unsigned[3]{t[0], t[1], t[2]};
    face.mNumIndices = 3;
    if (!with_normals) continue;
    const Vec3 normal = (surface.vertices[t[1]] - surface.vertices[t[0]])
                            .cross(surface.vertices[t[2]] - surface.vertices[t[0]]);
    for (unsigned& corner : std::span(face.mIndices, 3)) {
      mesh.mNormals[mesh.mNumVertices] = narrow(normal.normalized());
      mesh.mVertices[mesh.mNumVertices] = narrow(surface.vertices[corner]);
      corner = mesh.mNumVertices++;
    }
  }
}

// Assimp writes a 3MF archive only to a file of its own.
std::string archive_of(const aiScene& scene, Assimp::Exporter& exporter) {
  std::string folder = std::filesystem::temp_directory_path() / "frond-XXXXXX";
  if (!mkdtemp(folder.data()))
    throw std::system_error(errno, std::generic_category(), "cannot make " + folder);
  std::ostringstream bytes;
  if (exporter.Export(&scene, "3mf", folder + "/a.3mf") == aiReturn_SUCCESS)
    bytes << std::ifstream(folder + "/a.3mf", std::ios::binary).rdbuf();
  std::filesystem::remove_all(folder);
  // Assimp does not notice a full disk, but an archive that was cut short lacks its last record.
  constexpr size_t kLastRecord = 22;
  const std::string_view all = bytes.view();
  if (all.size() < kLastRecord || !all.substr(all.size() - kLastRecord).starts_with("PK\5\6"))
    throw std::runtime_error("cannot make a 3MF archive in " + folder + "; is that disk full?");
  return std::move(bytes).str();
}

}  // namespace

void encode_mesh(const TriangleSoup& surface, std::string_view kind,
                 const std::function<void(std::string_view)>& write) {
  aiScene scene;
  fill_scene(scene, surface, kind == ".stl");
  Assimp::Exporter exporter;
  if (kind == ".3mf") return write(archive_of(scene, exporter));
  const aiExportDataBlob* blob = exporter.ExportToBlob(&scene, kind == ".stl"   ? "stlb"
                                                               : kind == ".ply" ? "plyb"
                                                                                : "objnomtl");
  if (!blob) throw std::runtime_error(std::string("cannot encode the mesh: ") + exporter.GetErrorString());
  write({static_cast<const char*>(blob->data), blob->size});
}

}  // namespace frond
