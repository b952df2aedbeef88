// The triangles of a glTF file's default scene. Skins and animations are not applied.
#include <Imath/ImathQuat.h>

#include <numeric>

#include "scene/base/limits.h"
#include "scene/base/text.h"
#include "scene/mesh/gltf_document.h"
#include "scene/mesh/mesh_formats.h"
#include "scene/mesh/polygons.h"

namespace frond {
namespace {

void check_gltf_extension(const std::string& name) {
  // The first three shape the faces, and are applied. The rest cannot change them.
  for (const char* start : {"KHR_draco_mesh_compression", "KHR_mesh_quantization", "EXT_mesh_gpu_instancing",
                            "KHR_materials_", "KHR_technique", "KHR_blend", "KHR_animation_", "KHR_xmp"}) {
    if (name.starts_with(start)) return;
  }
  if (name.find("_texture_") != std::string::npos || name.find("_lights_") != std::string::npos) return;
  throw InputError("it requires the extension " + quoted_text(name) +
                   ", which Frond does not read; export it without");
}

// A glTF quaternion is x, y, z, w.
Affine from_trs(const double* shift, const double* turn, const double* scale) {
  const Mat3 rotation =
      Imath::Quatd(turn[3], turn[0], turn[1], turn[2]).normalized().toMatrix33().transposed();
  return {rotation * diagonal({scale[0], scale[1], scale[2]}), {shift[0], shift[1], shift[2]}};
}

Affine gltf_transform(const GltfDocument::Json& node) {
  if (node.contains("matrix")) {
    const auto m = node.at("matrix").get<std::array<double, 16>>();
    return {{m[0], m[4], m[8], m[1], m[5], m[9], m[2], m[6], m[10]}, {m[12], m[13], m[14]}};
  }
  return from_trs(node.value("translation", std::array{0.0, 0.0, 0.0}).data(),
                  node.value("rotation", std::array{0.0, 0.0, 0.0, 1.0}).data(),
                  node.value("scale", std::array{1.0, 1.0, 1.0}).data());
}

void append_placed(const TriangleSoup& part, const Affine& map, TriangleSoup& soup) {
  enforce_mesh_size(soup.vertices.size() + part.vertices.size(),
                    soup.triangles.size() + part.triangles.size());
  const auto first = static_cast<std::uint32_t>(soup.vertices.size());
  for (const Vec3& vertex : part.vertices) soup.vertices.push_back(map(vertex));
  const size_t mirrored = map.linear.determinant() < 0 ? 1 : 0;
  if (!part.corner_normals.empty())
    soup.corner_normals.resize(soup.triangles.size(), {Vec3f(0), Vec3f(0), Vec3f(0)});
  const Mat3 back = map.linear.gjInverse();
  const auto turned = [&](const Vec3f& normal) {
    return Vec3f(transpose_times(back, Vec3(normal)).normalized());
  };
  for (const CornerNormals& n : part.corner_normals)
    soup.corner_normals.push_back({turned(n[mirrored]), turned(n[1 - mirrored]), turned(n[2])});
  for (const Triangle& t : part.triangles)
    soup.triangles.push_back({first + t[mirrored], first + t[1 - mirrored], first + t[2]});
  if (!soup.corner_normals.empty())
    soup.corner_normals.resize(soup.triangles.size(), {Vec3f(0), Vec3f(0), Vec3f(0)});
}

class GltfScene {
 public:
  using Json = GltfDocument::Json;

  explicit GltfScene(GltfDocument& document) : document_(document) {}

  // With a stack of its own, since nodes may be nested to any depth.
  TriangleSoup read(const Json& scene) && {
    push(gltf_member(scene, "nodes"), {}, 1);
    while (!pending_.empty()) {
      const Pending next = pending_.back();
      pending_.pop_back();
      const Json& node = document_.item("nodes", *next.id);
      within_gltf_item("nodes", *next.id, [&] {
        if (next.depth > gltf_member(document_.root(), "nodes").size())
          throw InputError("it is its own ancestor");
        const Affine map = next.parent * gltf_transform(node);
        if (node.contains("mesh")) place(node, node.at("mesh"), map);
        for (const Json& id : gltf_member(node, "meshes")) place(node, id, map);  // version 1
        push(gltf_member(node, "children"), map, next.depth + 1);
      });
    }
    return std::move(soup_);
  }

 private:
  struct Pending {
    const Json* id;
    Affine parent;
    size_t depth;
  };

  void push(const Json& ids, const Affine& parent, size_t depth) {
    enforce(limits::kGltfNodes, static_cast<double>(visits_ += ids.size()));
    for (auto id = ids.rbegin(); id != ids.rend(); ++id) pending_.push_back({&*id, parent, depth});
  }

  void place(const Json& node, const Json& id, const Affine& map) {
    const Json& mesh = document_.item("meshes", id);
    const Json& weights = gltf_member(node.contains("weights") ? node : mesh, "weights");
    const auto [entry, is_new] = meshes_.try_emplace({&mesh, &weights});
    TriangleSoup& part = entry->second;
    if (is_new) {
      within_gltf_item("meshes", id, [&] {
        for (const Json& primitive : gltf_member(mesh, "primitives"))
          append_placed(read_primitive(primitive, weights), {}, part);
      });
    }
    for (const Affine& copy : copies_of(node)) append_placed(part, map * copy, soup_);
  }

  std::vector<Affine> copies_of(const Json& node) {
    const Json& attributes =
        gltf_member(gltf_member(gltf_member(node, "extensions"), "EXT_mesh_gpu_instancing"), "attributes");
    const auto list = [&](const char* key, size_t width) {
      return attributes.contains(key) ? document_.accessor(attributes.at(key), width) : std::vector<double>();
    };
    const auto shifts = list("TRANSLATION", 3), turns = list("ROTATION", 4), scales = list("SCALE", 3);
    std::vector<Affine> copies(std::max({shifts.size() / 3, turns.size() / 4, scales.size() / 3, size_t{1}}));
    constexpr std::array<double, 4> kNone{0, 0, 0, 1}, kOnes{1, 1, 1};
    for (size_t i = 0; i < copies.size(); ++i) {
      copies[i] = from_trs(3 * i < shifts.size() ? &shifts[3 * i] : kNone.data(),
                           4 * i < turns.size() ? &turns[4 * i] : kNone.data(),
                           3 * i < scales.size() ? &scales[3 * i] : kOnes.data());
    }
    return copies;
  }

  // With the morph targets at their default weights.
  std::vector<double> positions_of(const Json& primitive, const Json& weights) {
    std::vector<double> positions = document_.accessor(primitive.at("attributes").at("POSITION"), 3);
    for (size_t i = 0; const Json& target : gltf_member(primitive, "targets")) {
      const double weight = i < weights.size() ? weights.at(i++).get<double>() : 0;
      if (weight == 0 || !target.contains("POSITION")) continue;
      const std::vector<double> shifts = document_.accessor(target.at("POSITION"), 3);
      if (shifts.size() != positions.size())
        throw InputError("a morph target has the wrong number of vertices");
      for (size_t j = 0; j < shifts.size(); ++j) positions[j] += weight * shifts[j];
    }
    return positions;
  }

  // None if they cannot be read, since the mesh is of use without them.
  std::vector<double> normals_of(const Json& primitive) try {
    const Json& id = gltf_member(primitive.at("attributes"), "NORMAL");
    return id.is_null() ? std::vector<double>() : document_.accessor(id, 3);
  } catch (const InputError&) {
    return {};
  }

  TriangleSoup read_primitive(const Json& primitive, const Json& weights) {
    constexpr double kTriangles = 4, kStrip = 5, kFan = 6;  // lower modes are points and lines
    const double mode = primitive.value("mode", kTriangles);
    if (mode < kTriangles || !primitive.at("attributes").contains("POSITION")) return {};
    const Json& draco = gltf_member(gltf_member(primitive, "extensions"), "KHR_draco_mesh_compression");
    if (!draco.is_null()) return read_draco(document_.buffer_view(draco.at("bufferView")));

    Polygons polygons;
    const std::vector<double> positions = positions_of(primitive, weights);
    for (size_t i = 0; i < positions.size(); i += 3)
      polygons.add_vertex({positions[i], positions[i + 1], positions[i + 2]});
    const std::vector<double> normals = normals_of(primitive);
    for (size_t i = 0; i < normals.size(); i += 3)
      polygons.add_normal({normals[i], normals[i + 1], normals[i + 2]});
    std::vector<std::uint32_t> corners;
    if (primitive.contains("indices")) {
      for (const double index : document_.accessor(primitive.at("indices"), 1))
        corners.push_back(vertex_index(index, polygons.vertex_count()));
    } else {
      corners.resize(polygons.vertex_count());
      std::iota(corners.begin(), corners.end(), 0);
    }
    if (mode == kStrip) polygons.add_strip(corners);
    for (size_t i = 0; mode != kStrip && i + 2 < corners.size(); i += mode == kFan ? 1 : 3)
      polygons.add_face(Triangle{corners[mode == kFan ? 0 : i], corners[i + 1], corners[i + 2]});
    return std::move(polygons).triangulated();
  }

  GltfDocument& document_;
  std::vector<Pending> pending_;
  size_t visits_ = 0;
  std::map<std::pair<const Json*, const Json*>, TriangleSoup> meshes_;  // by the mesh and its weights
  TriangleSoup soup_;
};

}  // namespace

TriangleSoup read_gltf(std::string_view bytes, const FileReader& read) {
  GltfDocument document(bytes, read);
  const GltfDocument::Json& root = document.root();
  for (const GltfDocument::Json& name : gltf_member(root, "extensionsRequired"))
    check_gltf_extension(name.is_string() ? name.get<std::string>() : "?");
  if (gltf_member(root, "scenes").empty()) throw InputError("it has no scene");
  return GltfScene(document).read(root.contains("scene") ? document.item("scenes", root.at("scene"))
                                                         : root.at("scenes").front());
}

}  // namespace frond
