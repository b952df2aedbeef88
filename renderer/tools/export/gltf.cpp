// The leaves as instances. In glTF only a mesh can be shared, and not a node with children. So the lower
// nodes of an object's graph become meshes and the upper ones are unfolded, and the file grows as the square
// root of the number of leaves.
#include <fmt/core.h>

#include <map>

#include <set>
#include "renderer/tools/export/formats.h"
#include "renderer/tools/export/gltf_file.h"
#include "scene/base/limits.h"
#include "scene/graph/leaves.h"

namespace frond {

namespace {

constexpr double kNodeBytes = 150;
constexpr double kFewLeaves = 5000;  // each of so few is an instance of its own

struct Baking {
  double most_leaves = 0;  // a node with no more becomes a mesh
  int fineness = 2;
  double instances = 0;
  double bytes = 0;
};

Baking cost_of(const Model& model, Baking baking, double leaf_bytes) {
  const Graph& graph = *model.graph;
  std::vector<double> uses(graph.size(), 0);
  std::vector<std::set<MaterialId>> materials(graph.size());
  uses[model.root.instance.node] = 1;
  materials[model.root.instance.node] = {model.root.instance.material_id};
  for (size_t i = graph.size(); i-- > 0;) {
    const Node& node = graph[i];
    if (node.leaf_count <= baking.most_leaves && node.cuts.empty()) {
      baking.instances += uses[i];
      baking.bytes += static_cast<double>(materials[i].size()) * node.leaf_count * leaf_bytes;
      continue;
    }
    baking.instances += uses[i] * static_cast<double>(node.leaves.size() + node.beads.size());
    for (const Instance& instance : uses[i] > 0 ? std::span(node.instances) : std::span<const Instance>()) {
      uses[instance.node] += uses[i];
      instance.material_id == kInherit
          ? materials[instance.node].insert(materials[i].begin(), materials[i].end())
          : materials[instance.node].insert({instance.material_id});
    }
  }
  baking.bytes += baking.instances * kNodeBytes;
  return baking;
}

Baking best_baking(const Model& model) {
  const double leaves = model.leaf_count();
  // Programs are slow to load many nodes, so these count for more than their bytes.
  const auto burden = [](const Baking& baking) { return baking.bytes + 10 * kNodeBytes * baking.instances; };
  Baking best = cost_of(model, {0, 3}, 0);
  for (int fineness = 2; fineness >= 0 && leaves > kFewLeaves; --fineness) {
    const ShapeMesh shape = unit_shape(model.survey->spec.primitive, 1, model.mesh.get(), fineness);
    const auto leaf_bytes =
        static_cast<double>(12 * (shape.vertices.size() + shape.normals.size()) + 8 * shape.triangles.size());
    best = cost_of(model, {0, fineness}, 0);
    for (double most = 2; most < 2 * leaves; most *= 2)
      best = std::min(best, cost_of(model, {most, fineness}, leaf_bytes),
                      [&](const Baking& a, const Baking& b) { return burden(a) < burden(b); });
    if (burden(best) < 1e7) break;
  }
  return best;
}

class ObjectWriter {
 public:
  ObjectWriter(GltfFile& file, const Model& model, const Object& object, const Baking& baking, int group)
      : file_(file), model_(model), object_(object), baking_(baking), group_(group) {}

  void unfold(const Instance& instance, std::vector<HalfSpace> cuts) {
    const Node& node = model_.node(instance.node);
    cuts = cuts_within(instance, node, std::move(cuts));
    if (node.bounds.isEmpty() || !narrow(cuts, instance.map, node.bounds)) return;
    if (node.leaf_count <= baking_.most_leaves && cuts.empty()) return add(mesh_for(instance), instance.map);
    ShapesByLook cut_leaves;
    for (size_t i = 0; i < node.leaves.size() + node.beads.size(); ++i) {
      const Leaf leaf = within(instance, leaf_at(node, i));
      std::vector<HalfSpace> own = cuts;
      if (!narrow(own, leaf.solid.frame, kUnitCube)) continue;
      if (own.empty() && node.leaf_count > baking_.most_leaves) {
        add(mesh_for(leaf), leaf.solid.frame);
      } else {
        add_cut_leaf(leaf, own, cut_leaves);
      }
    }
    if (!cut_leaves.empty()) add(mesh_of(cut_leaves), {});
    for (const Instance& inner : node.instances) unfold(within(instance, inner), cuts);
  }

  size_t instances = 0;

 private:
  using ShapesByLook =
      std::map<std::pair<MaterialId, bool>, ShapeMesh>;  // the second is whether it is smooth

  // Drops the cuts that keep all of the box. False if one keeps none of it.
  static bool narrow(std::vector<HalfSpace>& cuts, const Affine& map, const Box& box) {
    bool is_kept = true;
    std::erase_if(cuts, [&](const HalfSpace& cut) {
      const HalfSpace own = preimage(map, cut);
      const double room = own.offset - own.normal.dot(box.center()),
                   reach = absolute(own.normal).dot(box.size()) / 2;
      is_kept = is_kept && room > -reach;
      return room >= reach;
    });
    return is_kept;
  }

  void add(int mesh, const Affine& map) {
    file_.add_instance(group_, mesh, map);
    ++instances;
  }

  const ShapeMesh& shape_of(const Solid& solid) {
    const auto [entry, is_new] = shapes_.try_emplace({solid.shape, solid.taper});
    if (is_new) entry->second = unit_shape(solid.shape, solid.taper, model_.mesh.get(), baking_.fineness);
    return entry->second;
  }

  // A leaf that is not convex cannot be clipped, so it stays whole if the cuts keep its middle.
  void add_cut_leaf(const Leaf& leaf, std::vector<HalfSpace> cuts, ShapesByLook& shapes) {
    for (HalfSpace& cut : cuts) cut = preimage(leaf.solid.frame, cut);
    const bool is_convex = leaf.solid.shape != Shape::kMesh || !model_.mesh->faces.empty();
    if (!is_convex && std::ranges::any_of(cuts, [](const HalfSpace& cut) { return cut.offset < 0; })) return;
    const ShapeMesh shape = is_convex ? clipped(shape_of(leaf.solid), cuts) : shape_of(leaf.solid);
    if (!shape.triangles.empty())
      append_shape(shape, leaf.solid.frame, shapes[{leaf.material_id, !shape.normals.empty()}]);
  }

  int material_for(MaterialId id) {
    if (const auto known = materials_.find(id); known != materials_.end()) return known->second;
    const size_t solids = object_.condensation_materials.size();
    Material material = id < solids ? object_.condensation_materials[id] : object_.material;
    if (id >= solids) material.color = object_.palette[id - solids];
    if (id >= solids && !object_.emissions.empty()) material.emission = object_.emissions[id - solids];
    return materials_[id] = file_.add_material(material, model_.mesh && !model_.mesh->closed);
  }

  int mesh_of(const ShapesByLook& shapes) {
    std::vector<std::pair<int, int>> parts;
    for (const auto& [look, shape] : shapes)
      parts.emplace_back(file_.add_geometry(shape), material_for(look.first));
    return file_.add_mesh(parts);
  }

  int mesh_for(const Leaf& leaf) {
    const std::pair kind(leaf.solid.shape, leaf.solid.taper);
    if (!geometries_.contains(kind)) geometries_[kind] = file_.add_geometry(shape_of(leaf.solid));
    const auto [entry, is_new] =
        leaf_meshes_.try_emplace({geometries_[kind], material_for(leaf.material_id)});
    if (is_new) entry->second = file_.add_mesh({&entry->first, 1});
    return entry->second;
  }

  int mesh_for(const Instance& instance) {
    const auto [entry, is_new] = node_meshes_.try_emplace({instance.node, instance.material_id});
    if (!is_new) return entry->second;
    ShapesByLook shapes;
    for_each_leaf(
        *model_.graph, {.node = instance.node, .material_id = instance.material_id},
        [&](const Leaf& leaf, const std::vector<HalfSpace>& cuts) { add_cut_leaf(leaf, cuts, shapes); });
    return entry->second = mesh_of(shapes);
  }

  GltfFile& file_;
  const Model& model_;
  const Object& object_;
  Baking baking_;
  int group_;
  std::map<std::pair<Shape, double>, ShapeMesh> shapes_;
  std::map<std::pair<Shape, double>, int> geometries_;
  std::map<MaterialId, int> materials_;
  std::map<std::pair<int, int>, int> leaf_meshes_;
  std::map<std::pair<NodeId, MaterialId>, int> node_meshes_;
};

}  // namespace

void write_gltf(Scene scene, const ExportRequest& request, AtomicFile& file, ExportReport& report) {
  for (Object& object : scene.objects) object.options.tier_children = 16;
  const CompiledScene compiled = compile_for_export(std::move(scene), report);
  std::vector<Baking> bakings;
  double bytes = 0;
  for (const auto& model : compiled.models) bytes += bakings.emplace_back(best_baking(*model)).bytes;
  if (bytes > limits::kExportBytes.most) {
    throw InputError(fmt::format(
        "its {:.3g} leaves would take about {:.3g} GB, and the limit on {} is {}; lower `depth` "
        "or `scatter.count`, or raise `detail` or `foliage.size`",
        count_leaves(compiled), bytes / 1e9, limits::kExportBytes.name, limits::kExportBytes.most));
  }
  GltfFile gltf;
  size_t instances = 0;
  for (size_t i = 0; i < compiled.models.size(); ++i) {
    const Object& object = compiled.scene.objects[i];
    const std::string& name = object.fractal.code().name;
    ObjectWriter writer(gltf, *compiled.models[i], object, bakings[i],
                        gltf.add_group(name.empty() ? fmt::format("object-{}", i) : name));
    writer.unfold(compiled.models[i]->root.instance, {});
    instances += writer.instances;
    const Material& material = object.material;
    if (material.grain || material.tint > 0 || material.translucency > 0 ||
        (object.spec.scatter && object.spec.scatter->tint > 0))
      report.notes.push_back(
          fmt::format("object {}: glTF has no grain, tint or translucency, so these are left out", i + 1));
    const auto has_texture = [](const Material& own) { return own.texture.has_value(); };
    if (has_texture(material) || std::ranges::any_of(object.condensation_materials, has_texture))
      report.notes.push_back(
          fmt::format("object {}: glTF cannot project a texture, so it is left out", i + 1));
  }
  if (instances == 0) throw InputError("there is nothing to export");
  gltf.transform(to_file_coordinates(request, request.size ? gltf.bounds() : Box()));
  gltf.write(file);
  report.summary = fmt::format("{:.15g} leaves in {} instances", count_leaves(compiled), instances);
}

}  // namespace frond
