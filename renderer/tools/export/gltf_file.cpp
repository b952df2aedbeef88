#include "renderer/tools/export/gltf_file.h"

#include <Imath/ImathMatrixAlgo.h>
#include <tiny_gltf.h>

#include <sstream>

#include <utility>
#include "scene/base/stretch.h"

namespace frond {

namespace {

constexpr const char* kVolume = "KHR_materials_volume";

template <class Item>
int append(std::vector<Item>& items, Item item) {
  items.push_back(std::move(item));
  return static_cast<int>(items.size()) - 1;
}

std::vector<double> numbers_of(const Vec3& v) { return {v.x, v.y, v.z}; }

// The matrix must be a rotation. Nothing for the identity.
std::vector<double> quaternion_of(const Mat3& turn) {
  if (turn.equalWithAbsError(Mat3(), 1e-12)) return {};
  const Imath::Quatd q = Imath::extractQuat(Imath::M44d(turn.transposed(), Vec3(0))).normalized();
  return {q.v.x, q.v.y, q.v.z, q.r};
}

}  // namespace

struct GltfFile::Parts {
  tinygltf::Model model;
  std::vector<tinygltf::Primitive> geometries;
  std::vector<std::pair<int, Affine>> instances;  // each one's mesh and place

  template <class Item>
  int add_accessor(const std::vector<Item>& items, int component, int type, int target) {
    std::vector<unsigned char>& bytes = model.buffers[0].data;
    tinygltf::BufferView view;
    view.buffer = 0;
    view.byteOffset = bytes.size();
    view.byteLength = items.size() * sizeof(Item);
    view.target = target;
    const auto* first = reinterpret_cast<const unsigned char*>(items.data());
    bytes.insert(bytes.end(), first, first + view.byteLength);
    bytes.resize((bytes.size() + 3) / 4 * 4);
    tinygltf::Accessor accessor;
    accessor.bufferView = append(model.bufferViews, view);
    accessor.componentType = component;
    accessor.type = type;
    accessor.count = items.size();
    return append(model.accessors, accessor);
  }

  int add_vectors(const std::vector<Vec3>& vectors) {
    return add_accessor(std::vector<Vec3f>(vectors.begin(), vectors.end()), TINYGLTF_COMPONENT_TYPE_FLOAT,
                        TINYGLTF_TYPE_VEC3, TINYGLTF_TARGET_ARRAY_BUFFER);
  }

  template <class Index>
  int add_indices(const std::vector<Triangle>& triangles, int component) {
    std::vector<Index> indices;
    for (const Triangle& triangle : triangles) {
      for (const std::uint32_t corner : triangle) indices.push_back(static_cast<Index>(corner));
    }
    return add_accessor(indices, component, TINYGLTF_TYPE_SCALAR, TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER);
  }
};

GltfFile::GltfFile() : parts_(std::make_unique<Parts>()) {
  tinygltf::Model& model = parts_->model;
  model.asset.version = "2.0";
  model.asset.generator = "Frond";
  model.buffers.emplace_back();
  model.scenes.emplace_back();
  model.defaultScene = 0;
}

GltfFile::~GltfFile() = default;

int GltfFile::add_material(const Material& material, bool two_sided) {
  tinygltf::Material out;
  const auto extend = [&](const std::string& name, const std::string& key, const auto& value) {
    if (!out.extensions.contains(name)) out.extensions[name] = tinygltf::Value(tinygltf::Value::Object());
    out.extensions[name].Get<tinygltf::Value::Object>()[key] = tinygltf::Value(value);
    std::vector<std::string>& used = parts_->model.extensionsUsed;
    if (std::ranges::find(used, name) == used.end()) used.push_back(name);
  };
  const bool is_glossy = material.specular > 0 || material.metal > 0 || material.glass;
  out.pbrMetallicRoughness.baseColorFactor = {material.color.x, material.color.y, material.color.z, 1};
  out.pbrMetallicRoughness.metallicFactor = material.metal;
  out.pbrMetallicRoughness.roughnessFactor = is_glossy ? material.roughness : 1;
  out.doubleSided = two_sided;
  const double strength = std::max(1.0f, max_component(material.emission));
  out.emissiveFactor = numbers_of(Vec3(material.emission) / strength);
  if (strength > 1) extend("KHR_materials_emissive_strength", "emissiveStrength", strength);
  if (material.glass) {
    extend("KHR_materials_transmission", "transmissionFactor", 1.0);
    extend("KHR_materials_ior", "ior", double{material.glass->ior});
    // With no thickness it would be a thin wall that bends no light. Its colour is absorbed on the way
    // through.
    tinygltf::Value::Array color;
    for (const double channel : numbers_of(Vec3(material.color))) color.emplace_back(channel);
    extend(kVolume, "thicknessFactor", 1.0);
    extend(kVolume, "attenuationColor", color);
    extend(kVolume, "attenuationDistance", material.glass->absorption_distance);
    out.pbrMetallicRoughness.baseColorFactor = {1, 1, 1, 1};
  }
  return append(parts_->model.materials, out);
}

int GltfFile::add_geometry(const ShapeMesh& shape) {
  tinygltf::Primitive geometry;
  geometry.mode = TINYGLTF_MODE_TRIANGLES;
  geometry.attributes["POSITION"] = parts_->add_vectors(shape.vertices);
  Box box;
  for (const Vec3& vertex : shape.vertices) box.extendBy(Vec3(Vec3f(vertex)));
  parts_->model.accessors.back().minValues = numbers_of(box.min);
  parts_->model.accessors.back().maxValues = numbers_of(box.max);
  if (!shape.normals.empty()) geometry.attributes["NORMAL"] = parts_->add_vectors(shape.normals);
  geometry.indices =
      shape.vertices.size() < 0xffff
          ? parts_->add_indices<std::uint16_t>(shape.triangles, TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT)
          : parts_->add_indices<std::uint32_t>(shape.triangles, TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT);
  return append(parts_->geometries, geometry);
}

int GltfFile::add_mesh(std::span<const std::pair<int, int>> geometries_and_materials) {
  tinygltf::Mesh mesh;
  for (const auto& [geometry, material] : geometries_and_materials)
    mesh.primitives.emplace_back(parts_->geometries[static_cast<size_t>(geometry)]).material = material;
  return append(parts_->model.meshes, mesh);
}

int GltfFile::add_group(const std::string& name) {
  tinygltf::Node node;
  node.name = name;
  return parts_->model.scenes[0].nodes.emplace_back(append(parts_->model.nodes, node));
}

void GltfFile::add_instance(int group, int mesh, const Affine& map) {
  std::vector<tinygltf::Node>& nodes = parts_->model.nodes;
  parts_->instances.emplace_back(mesh, map);
  const Mat3& m = map.linear;
  Vec3 scale(column(m, 0).length(), column(m, 1).length(), column(m, 2).length());
  Mat3 turn = m * diagonal(Vec3(1) / scale);
  tinygltf::Node node;
  node.mesh = mesh;
  if (!(turn.transposed() * turn).equalWithAbsError(Mat3(), 1e-6)) {
    const Svd parts = svd(m);
    const Mat3 proper = diagonal({1, 1, parts.v.determinant() < 0 ? -1.0 : 1.0});
    node.rotation = quaternion_of(proper * parts.v.transposed());
    const int inner = append(nodes, std::exchange(node, {}));
    node.children = {inner};
    turn = parts.u * proper;
    scale = parts.values;
  }
  if (turn.determinant() < 0) {
    turn = turn * diagonal({1, 1, -1});
    scale.z = -scale.z;
  }
  node.translation = numbers_of(map.offset);
  node.rotation = quaternion_of(turn);
  node.scale = numbers_of(scale);
  const int added = append(nodes, node);
  nodes[static_cast<size_t>(group)].children.push_back(added);
}

Box GltfFile::bounds() const {
  const tinygltf::Model& model = parts_->model;
  Box whole;
  for (const auto& [mesh, map] : parts_->instances) {
    for (const tinygltf::Primitive& geometry : model.meshes[static_cast<size_t>(mesh)].primitives) {
      const tinygltf::Accessor& positions =
          model.accessors[static_cast<size_t>(geometry.attributes.at("POSITION"))];
      const std::vector<double>&low = positions.minValues, &high = positions.maxValues;
      const Box loose = transformed(map, {{low[0], low[1], low[2]}, {high[0], high[1], high[2]}});
      if (whole.intersects(loose.min) && whole.intersects(loose.max)) continue;
      const size_t start = model.bufferViews[static_cast<size_t>(positions.bufferView)].byteOffset;
      const auto* vertices = reinterpret_cast<const Vec3f*>(&model.buffers[0].data[start]);
      for (const Vec3f& vertex : std::span(vertices, positions.count)) whole.extendBy(map(Vec3(vertex)));
    }
  }
  return whole;
}

void GltfFile::transform(const Affine& similarity) {
  const double scale = column(similarity.linear, 0).length();
  for (const int group : parts_->model.scenes[0].nodes) {
    tinygltf::Node& node = parts_->model.nodes[static_cast<size_t>(group)];
    node.rotation = quaternion_of(similarity.linear / scale);
    if (scale != 1) node.scale = {scale, scale, scale};
  }
  // This length is in the file's units, and does not follow the nodes.
  for (tinygltf::Material& material : parts_->model.materials) {
    if (!material.extensions.contains(kVolume)) continue;
    material.extensions[kVolume].Get<tinygltf::Value::Object>()["attenuationDistance"].Get<double>() *= scale;
  }
}

void GltfFile::write(AtomicFile& file) {
  std::ostringstream bytes;
  if (!tinygltf::TinyGLTF().WriteGltfSceneToStream(&parts_->model, bytes, false, true))
    throw std::runtime_error("cannot encode " + file.path().string());
  file.write(bytes.view());
}

}  // namespace frond
