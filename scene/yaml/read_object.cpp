#include "scene/base/number.h"
#include "scene/mesh/blade.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

void read_method(Fields& fields, const Traits& traits, GeometrySpec& spec) {
  if (!traits.is_affine && fields.has("points")) spec.method = Method::kRandom;
  if (traits.only_method) {
    spec.method = *traits.only_method;
    fields.refuse("method", "on a flame, or on the spheres of a group");
  }
  if (!traits.takes_cells) fields.refuse("cells", fmt::format("on {}", traits.noun));
  fields.read("method", spec.method,
              [](const Node& n) { return read_choice(n, {"deterministic", "random", "fixed-point"}); });
  fields.read("depth", spec.depth, [](const Node& n) { return read_depth(n, limits::kDepth); });
  fields.read("detail", spec.detail, read_detail);
  fields.read("points", spec.points, [](const Node& n) { return read_count(n, 1, limits::kPoints); });
  fields.read("cells", spec.cells, [](const Node& n) { return read_count(n, 1, limits::kCells); });
  if (spec.depth && spec.method != Method::kDeterministic)
    fields.refuse("depth", "without 'method: deterministic'");
  if (spec.method != Method::kRandom) fields.refuse("points", "without 'method: random'");
  if (spec.method != Method::kFixedPoint) fields.refuse("cells", "without 'method: fixed-point'");
}

// Refuses the keys that need affine maps: under any others a solid does not stay a simple shape.
void refuse_solids(const Fields& fields, const Traits& traits, const GeometrySpec& spec) {
  const std::string why = fmt::format("on {}, which is drawn as beads by the pixel", traits.noun);
  fields.refuse("condensation", why);
  if (spec.is_hull()) fields.refuse("primitive", fmt::format("as a hull on {}", traits.noun));
  if (traits.takes_depth) return;
  fields.refuse("generator", why);
  if (spec.depth) fields.refuse("depth", why);
  if (spec.leaves == Leaves::kExact && traits.spheres == 0) fields.refuse("leaves", why);
}

Object read_fractal_object(Fields& fields, Inputs& inputs) {
  for (const char* key : {"from", "to", "radius", "center", "min", "max"})
    fields.refuse(key, "without 'shape'");
  auto [fractal, place, probability_problem] = read_code(fields.need("ifs"), inputs);
  Object object{.fractal = std::move(fractal), .place = place};
  const Traits traits = object.fractal.traits();
  GeometrySpec& spec = object.spec;
  read_method(fields, traits, spec);
  if (probability_problem && spec.method == Method::kRandom) throw InputError(*probability_problem);
  read_primitive(fields, inputs, spec);
  fields.read("leaves", spec.leaves, [](const Node& n) { return read_enum<Leaves>(n, {"exact", "beads"}); });
  if (!traits.is_affine) refuse_solids(fields, traits, spec);
  read_growth(fields, inputs, object);
  if (const Node* condensation = fields.take("condensation"))
    read_condensation(*condensation, inputs, object);
  return object;
}

Object read_plain_object(Fields& fields, Inputs& inputs) {
  const PlainShape shape = read_shape(fields, inputs);
  return {.fractal = shape, .spec = spec_of(shape), .place = fields.need("shape").place};
}

}  // namespace

double read_detail(const Node& node) { return read_between(node, 0.01, 1e6); }

std::optional<int> read_depth(const Node& node, const Limit& limit) {
  if (is_word(node, "auto")) return std::nullopt;
  if (!parse_number(node.text)) expected(node, "a whole number or auto", number_advice(node.text));
  return static_cast<int>(read_count(node, 0, limit));
}

Object read_object(const Node& node, Inputs& inputs, bool on_terrain) {
  Fields fields(
      node, "an object",
      {"ifs",   "plant",   "shape",       "method",       "points", "cells",   "primitive", "generator",
       "depth", "detail",  "leaves",      "condensation", "vary",   "foliage", "material",  "transform",
       "foot",  "cut",     "scatter",     "from",         "to",     "radius",  "center",    "min",
       "max",   "lsystem", "eisenscript", "sway",         "escape"});
  const std::string_view kind = fields.one_of({"ifs", "plant", "shape", "lsystem", "eisenscript", "escape"});
  if (kind.empty())
    throw InputError(node.place,
                     "an object needs 'ifs', 'plant', 'shape', 'lsystem', 'eisenscript' or 'escape'");
  if (kind == "plant") {
    Object plant = read_object(*with_species(node), inputs, on_terrain);
    plant.place = fields.need("plant").place;
    return plant;
  }
  Object object = kind == "shape"    ? read_plain_object(fields, inputs)
                  : kind == "ifs"    ? read_fractal_object(fields, inputs)
                  : kind == "escape" ? read_escape_object(fields)
                                     : read_grammar_object(fields, inputs);
  GeometrySpec& spec = object.spec;
  const Node* const material = fields.take("material");
  read_leaf_material(material ? *material : *make_mapping({}), inputs, object);
  // Only a grammar's mesh can have a material of its own.
  const bool is_glass = object.fractal.grammar() ? has_glass(object) : object.material.glass.has_value();
  if (is_glass && spec.mesh && spec.mesh->blade) spec.mesh = spec.mesh->blade->solid;
  fields.read("transform", spec.transform, read_transform);
  if (is_glass && spec.mesh && !spec.mesh->closed) {
    throw InputError(
        fields.need(kind != "ifs"  ? kind
                    : spec.foliage ? "foliage"
                                   : "primitive")
            .place,
        "glass needs a closed mesh whose faces all turn the same way, and this one has no inside");
  }
  fields.read("foot", spec.foot, read_point);
  fields.read("cut", spec.cuts, read_cuts);
  fields.read("scatter", spec.scatter,
              [&](const Node& value) { return read_scatter(value, inputs, on_terrain); });
  fields.refuse_unread(kind == "shape" ? "on this shape"
                                       : fmt::format("on {}", object.fractal.traits().noun));
  if (object.fractal.grammar()) fit_grammar_to(object);
  return object;
}

}  // namespace frond::yaml
