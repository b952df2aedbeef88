#include <fmt/core.h>

#include <algorithm>

#include "scene/base/stretch.h"
#include "scene/base/text.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

constexpr Color kBark(0.16f, 0.09f, 0.05f);

Affine read_ball(Fields& fields) {
  Affine frame = scaling(read_positive(fields.need("radius")));
  fields.read("center", frame.offset, read_point);
  return frame;
}

Affine read_box(Fields& fields) {
  const Vec3 min = read_vec3(fields.need("min"));
  const Vec3 max = read_vec3(fields.need("max"));
  const Vec3 half = (max - min) / 2;
  const Affine frame{diagonal(half), (min + max) / 2};
  if (std::min({half.x, half.y, half.z}) < kLeastSize || is_singular(frame.linear)) {
    throw InputError(
        fields.need("max").place,
        "'max' must lie above 'min' along every axis: a box cannot have a zero or negative size");
  }
  return frame;
}

Solid read_branch(Fields& fields) {
  const Vec3 from = read_point(fields.need("from"));
  const Vec3 to = read_point(fields.need("to"));
  if ((to - from).length() < kLeastSize)
    throw InputError(fields.need("to").place, "a branch's two ends must differ");
  const Node& radius = fields.need("radius");
  if (radius.kind != Kind::kList) return branch(from, to, read_positive(radius), read_positive(radius));
  const Vec2 radii = read_vec2(radius);
  for (const NodePtr& item : radius.items) read_non_negative(*item);
  if (std::max(radii.x, radii.y) < kLeastSize) throw InputError(radius.place, "one radius must be positive");
  return branch(from, to, radii.x, radii.y);
}

Solid read_solid(Fields& fields, const Place& place) {
  const auto shape = read_enum<Shape>(fields.need("shape"), {"sphere", "cube", "branch"});
  const bool is_box = fields.has("min") || fields.has("max");
  if (shape == Shape::kCube && !is_box && !fields.has("radius"))
    throw InputError(place, "a cube needs 'min' and 'max', or 'radius'");
  const Solid solid = shape == Shape::kBranch ? read_branch(fields)
                                              : Solid{shape, is_box ? read_box(fields) : read_ball(fields)};
  if (is_singular(solid.frame.linear)) throw InputError(place, "this solid is too thin for its length");
  return solid;
}

Affine read_generator(const Node& node) {
  Fields fields(node, "'generator'", {"center", "radius", "min", "max"});
  const Affine frame = fields.has("min") || fields.has("max") ? read_box(fields) : read_ball(fields);
  fields.refuse_unread("beside 'min' and 'max'");
  return frame;
}

std::vector<size_t> read_solid_sets(const Node& node, const Code& code) {
  const std::vector<std::string_view> names(code.sets.begin(), code.sets.end());
  std::vector<size_t> sets;
  for (const Node* item : one_or_list(node, limits::kMaps)) {
    const std::string name = canonical_name(read_text(*item, "the name of a set"));
    sets.push_back(static_cast<size_t>(std::ranges::find(names, name, canonical_name) - names.begin()));
    if (sets.back() == names.size())
      throw InputError(item->place, fmt::format("there is no set {}; expected {}", quoted_text(item->text),
                                                alternatives(names)));
  }
  if (sets.empty()) expected(node, "at least one set");
  return sets;
}

}  // namespace

std::shared_ptr<const Mesh> read_mesh_keys(const Node& node, Inputs& inputs) {
  Fields fields(node, "a mesh", {"mesh", "smooth"});
  bool smooth = false;
  fields.read("smooth", smooth, read_flag);
  return inputs.mesh_file(fields.need("mesh"), smooth);
}

PlainShape read_shape(Fields& fields, Inputs& inputs) {
  const Node& shape = fields.need("shape");
  if (shape.kind != Kind::kMapping)
    return {{.name = canonical_name(shape.text)}, read_solid(fields, shape.place)};
  const std::shared_ptr<const Mesh> mesh = read_mesh_keys(shape, inputs);
  return {{.name = "mesh"}, {Shape::kMesh, mesh->frame}, mesh};
}

void read_primitive(Fields& fields, Inputs& inputs, GeometrySpec& spec) {
  const Node* const primitive = fields.take("primitive");
  if (primitive && primitive->kind == Kind::kMapping) {
    spec.primitive = Shape::kMesh;
    spec.mesh = read_mesh_keys(*primitive, inputs);
  } else if (primitive) {
    spec.primitive = std::array{Shape::kSphere, Shape::kCube,
                                Shape::kMesh}[read_choice(*primitive, {"sphere", "cube", "hull"})];
    if (spec.primitive == Shape::kMesh)
      fields.refuse("generator", "with 'primitive: hull', which is the generator");
  }
  fields.read("generator", spec.generator, [&](const Node& node) {
    if (!is_word(node, "mesh")) return read_generator(node);
    if (!spec.mesh) throw InputError(node.place, "'generator: mesh' needs 'primitive: {mesh: FILE}'");
    return spec.mesh->frame;
  });
}

std::vector<HalfSpace> read_cuts(const Node& node) {
  std::vector<HalfSpace> cuts;
  for (const Node* item : one_or_list(node, limits::kCuts)) {
    Fields fields(*item, "a plane", {"point", "normal"});
    const Vec3 normal = read_direction(fields.need("normal")).normalized();
    Vec3 point(0);
    fields.read("point", point, read_vec3);
    cuts.push_back({normal, normal.dot(point)});
  }
  return cuts;
}

void read_condensation(const Node& node, Inputs& inputs, Object& object) {
  for (const Node* item : one_or_list(node, limits::kSolids)) {
    Fields fields(*item, "a condensation solid",
                  {"shape", "from", "to", "radius", "center", "min", "max", "material", "of"});
    object.spec.condensation.push_back(read_solid(fields, item->place));
    const Code& code = object.fractal.code();
    if (code.sets.empty()) fields.refuse("of", "without 'sets'");
    fields.read("of", object.spec.condensation_sets.emplace_back(),
                [&](const Node& of) { return read_solid_sets(of, code); });
    const Node* const material = fields.take("material");
    object.condensation_materials.push_back(material ? read_material(*material, inputs, kBark)
                                                     : Material{kBark});
    fields.refuse_unread("on this shape");
  }
}

}  // namespace frond::yaml
