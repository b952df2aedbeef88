#include "scene/base/number.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

void read_region(const Node& node, Scatter& scatter) {
  Fields fields(node, "'region'", {"min", "max"});
  scatter.min = read_vec2(fields.need("min"));
  scatter.max = read_vec2(fields.need("max"));
  if (scatter.max.x < scatter.min.x || scatter.max.y < scatter.min.y) {
    throw InputError(fields.need("max").place, "'max' lies below 'min', so the region has a negative size");
  }
}

Vec2 read_scale_range(const Node& node) {
  if (node.kind != Kind::kList) return Vec2(read_positive(node));
  const Vec2 range = read_vec2(node);
  if (read_positive(*node.items[0]) > read_positive(*node.items[1])) {
    throw InputError(node.place, "expected [low, high], with the lower scale first");
  }
  return range;
}

Disc read_clearing(const Node& node) {
  Fields fields(node, "'clearing'", {"center", "radius"});
  Disc disc{.radius = read_non_negative(fields.need("radius"))};
  fields.read("center", disc.center, read_vec2);
  return disc;
}

Vec2 read_heights(const Node& node) {
  const Vec2 range = read_vec2(node);
  if (range.x > range.y) throw InputError(node.place, "expected [low, high], with the lower height first");
  return range;
}

Scatter read_scatter(const Node& node, bool on_terrain) {
  Fields fields(node, "'scatter'",
                {"count", "region", "seed", "scale", "spacing", "tint", "clearing", "max_slope", "heights"});
  Scatter scatter{.count = read_count(fields.need("count"), 1, limits::kCopies)};
  read_region(fields.need("region"), scatter);
  fields.read("seed", scatter.seed, read_seed);
  fields.read("scale", scatter.scale, read_scale_range);
  fields.read("spacing", scatter.spacing, read_non_negative);
  fields.read("tint", scatter.tint, read_fraction);
  fields.read("clearing", scatter.clearing, read_clearing);
  if (!on_terrain) fields.refuse_unread("without 'ground.terrain'");
  fields.read("max_slope", scatter.max_slope, [](const Node& value) { return read_between(value, 0, 90); });
  fields.read("heights", scatter.heights, read_heights);
  return scatter;
}

std::optional<int> read_depth(const Node& node) {
  if (is_word(node, "auto")) return std::nullopt;
  if (!parse_number(node.text)) expected(node, "a whole number or auto", number_advice(node.text));
  return static_cast<int>(read_count(node, 0, limits::kDepth));
}

void read_method(Fields& fields, const Traits& traits, GeometrySpec& spec) {
  if (!traits.is_affine && fields.has("points")) spec.method = Method::kRandom;
  if (traits.only_method) {
    spec.method = *traits.only_method;
    fields.refuse("method", "on a flame, or on the spheres of a group");
  }
  if (!traits.takes_cells) fields.refuse("cells", fmt::format("on {}", traits.noun));
  fields.read("method", spec.method,
              [](const Node& n) { return read_choice(n, {"deterministic", "random", "fixed-point"}); });
  fields.read("depth", spec.depth, read_depth);
  fields.read("detail", spec.detail, [](const Node& n) { return read_between(n, 0.01, 1e6); });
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

}  // namespace

Object read_object(const Node& node, Inputs& inputs, bool on_terrain) {
  Fields fields(node, "an object",
                {"ifs", "method", "points", "cells", "primitive", "generator", "depth", "detail", "leaves",
                 "condensation", "material", "transform", "cut", "scatter"});
  auto [fractal, place, probability_problem] = read_code(fields.need("ifs"), inputs);
  Object object{.fractal = std::move(fractal), .place = place};
  const Traits traits = object.fractal.traits();
  GeometrySpec& spec = object.spec;
  read_method(fields, traits, spec);
  if (probability_problem && spec.method == Method::kRandom) throw InputError(*probability_problem);
  read_primitive(fields, inputs, spec);
  fields.read("leaves", spec.leaves, [](const Node& n) { return read_enum<Leaves>(n, {"exact", "beads"}); });
  if (!traits.is_affine) refuse_solids(fields, traits, spec);
  if (const Node* condensation = fields.take("condensation")) read_condensation(*condensation, object);
  if (const Node* material = fields.take("material")) read_leaf_material(*material, object);
  fields.read("transform", spec.transform, read_transform);
  if (object.material.glass && spec.mesh && !spec.mesh->closed) {
    throw InputError(
        fields.need("primitive").place,
        "glass needs a closed mesh whose faces all turn the same way, and this one has no inside");
  }
  fields.read("cut", spec.cuts, read_cuts);
  fields.read("scatter", spec.scatter, [&](const Node& value) { return read_scatter(value, on_terrain); });
  return object;
}

}  // namespace frond::yaml
