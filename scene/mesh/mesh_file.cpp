#include "scene/mesh/mesh_file.h"

#include <assimp/MemoryIOWrapper.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <map>

#include "scene/base/limits.h"
#include "scene/base/text.h"
#include "scene/mesh/validate_mesh.h"

namespace frond {
namespace {

// Lets Assimp see the mesh's own file, and beside a glTF file its buffers.
class MeshFiles : public Assimp::IOSystem {
 public:
  MeshFiles(const std::string& name, std::string bytes, const FileReader* others)
      : others_(others), files_{{name, std::move(bytes)}} {}

  bool Exists(const char* name) const override {
    std::error_code ignored;
    return files_.contains(name) || (others_ && std::filesystem::is_regular_file(name, ignored));
  }
  char getOsSeparator() const override { return '/'; }
  Assimp::IOStream* Open(const char* name, const char* /*mode*/) override {
    if (!Exists(name)) return nullptr;
    if (!files_.contains(name)) files_[name] = (*others_)(name);
    const std::string& bytes = files_[name];
    return new Assimp::MemoryIOStream(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
  }
  void Close(Assimp::IOStream* stream) override { delete stream; }

 private:
  const FileReader* others_;
  std::map<std::string, std::string> files_;
};

void add_part(const aiMesh& part, const aiMatrix4x4& place, TriangleSoup& soup) {
  enforce(limits::kTriangles, static_cast<double>(std::max(soup.triangles.size() + part.mNumFaces,
                                                           (soup.vertices.size() + part.mNumVertices) / 3)));
  const auto first = static_cast<std::uint32_t>(soup.vertices.size());
  for (const aiVector3D& vertex : std::span(part.mVertices, part.mNumVertices)) {
    const aiVector3D placed = place * vertex;
    soup.vertices.emplace_back(placed.x, placed.y, placed.z);
  }
  const size_t mirrored = place.Determinant() < 0 ? 1 : 0;
  for (const aiFace& face : std::span(part.mFaces, part.mNumFaces)) {
    if (face.mNumIndices == 3)
      soup.triangles.push_back(
          {first + face.mIndices[mirrored], first + face.mIndices[1 - mirrored], first + face.mIndices[2]});
  }
}

void add_parts(const aiScene& scene, const aiNode& node, aiMatrix4x4 place, TriangleSoup& soup) {
  place *= node.mTransformation;
  for (const unsigned part : std::span(node.mMeshes, node.mNumMeshes))
    add_part(*scene.mMeshes[part], place, soup);
  for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
    add_parts(scene, *child, place, soup);
}

}  // namespace

Mesh read_mesh(const std::filesystem::path& file, const FileReader& read) {
  const std::string kind = extension_of(file);
  const bool is_gltf = kind == ".gltf" || kind == ".glb";
  if (!is_gltf && kind != ".obj" && kind != ".ply" && kind != ".stl")
    throw InputError("expected a name that ends in .obj, .ply, .stl, .gltf or .glb");
  Assimp::Importer importer;
  importer.SetIOHandler(
      new MeshFiles(file.string(), validated_mesh(kind, read(file)), is_gltf ? &read : nullptr));
  const aiScene* scene =
      importer.ReadFile(file.string(), aiProcess_ValidateDataStructure | aiProcess_Triangulate);
  if (!scene) throw InputError(importer.GetErrorString());
  TriangleSoup soup;
  add_parts(*scene, *scene->mRootNode, {}, soup);
  return mesh_of(std::move(soup));
}

}  // namespace frond
