#include <fmt/core.h>

#include <algorithm>

#include "scene/formats/builtin.h"
#include "scene/fractal/group/recipes.h"
#include "scene/fractal/ifs/moves.h"
#include "scene/fractal/julia/julia.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

Fractal read_builtin(const Node& node) {
  return builtin_code(read_text(node, "the name of a built-in code"), node.place);
}

Code read_julia(const Node& node) {
  const std::vector<double> c = read_numbers(node, {2}, "[re, im]");
  return julia_code({c[0], c[1]});
}

Code read_blend_end(const Node& node, Inputs& inputs) {
  for (const char* key : {"blend", "rules"}) {
    if (const Member* member = find_member(node, key)) {
      throw InputError(member->place, fmt::format("'{}' cannot stand inside a blend, only beside it", key));
    }
  }
  PlacedCode end = read_code(node, inputs);
  if (end.probability_problem) throw InputError(*end.probability_problem);
  if (is_nonlinear(end.fractal.code()) || !end.fractal.code().edges.empty())
    throw InputError(node.place,
                     "only affine maps and Julia sets can be blended; sweep a number of this code instead");
  return end.fractal.code();
}

Code read_blend(Fields& fields, Inputs& inputs) {
  const Node& ends = fields.need("blend");
  if (ends.items.size() != 2) expected(ends, "a list of 2 codes");
  const Code a = read_blend_end(*ends.items[0], inputs);
  const Code b = read_blend_end(*ends.items[1], inputs);
  double t = 0.5;
  bool repeat = false;
  fields.read("t", t, read_fraction);
  fields.read("repeat", repeat, read_flag);
  if (a.maps[0].index() != b.maps[0].index()) {
    throw InputError(ends.place, "a Julia set blends only with another Julia set");
  }
  if (a.maps.size() != b.maps.size() && !repeat) {
    throw InputError(ends.place,
                     fmt::format("codes blend map by map, but these have {} and {} maps; 'repeat: true' "
                                 "repeats the maps of the shorter",
                                 a.maps.size(), b.maps.size()));
  }
  return blend(a, b, t);
}

int read_map_number(const Node& node, const Code& code) {
  const std::int64_t number = read_count(node, 0, limits::kMagnitude);
  if (number < 1 || number > std::ssize(code.maps)) {
    throw InputError(node.place,
                     fmt::format("map {} does not exist: the maps of this code are numbered from 1 to {}",
                                 number, code.maps.size()));
  }
  return static_cast<int>(number - 1);
}

Rule read_rule(const Node& node, const Code& code) {
  Fields fields(node, "a rule", {"map", "after", "draw", "keep"});
  Rule rule{.map = read_map_number(fields.need("map"), code)};
  if (const Node* after = fields.take("after")) {
    for (const Node* item : one_or_list(*after, limits::kMaps))
      rule.after.push_back(read_map_number(*item, code));
    if (rule.after.empty()) expected(*after, "at least one map");
  }
  fields.read("draw", rule.draw, read_flag);
  fields.read("keep", rule.keep, read_flag);
  if (!rule.draw && !rule.keep) throw InputError(node.place, "a rule needs 'draw' or 'keep'");
  return rule;
}

std::vector<Lift> read_lifts(const Node& node, const Fractal& fractal) {
  const Code& code = fractal.code();
  if (std::holds_alternative<KleinianGroup>(fractal))
    throw InputError(node.place, "a group cannot be lifted");
  if (!std::holds_alternative<SolidFlame>(fractal) &&
      !std::ranges::all_of(code.maps, [](const Map& map) { return keeps_xy_plane(map); })) {
    throw InputError(node.place, "'lift' takes a 2-D code, but this one leaves the xy-plane");
  }
  if (is_word(node, "auto")) return auto_lift(code.maps.size());
  if (node.items.size() != code.maps.size()) {
    expected(node, fmt::format("auto, or one [q, r] for each of the {} maps", code.maps.size()));
  }
  std::vector<Lift> lifts;
  for (const NodePtr& item : node.items) {
    const std::vector<double> pair = read_numbers(*item, {2}, "[q, r]");
    lifts.push_back({pair[0], pair[1]});
  }
  return lifts;
}

KleinianGroup read_grandma(const Node& node) {
  if (node.items.size() != 2) expected(node, "two traces, each a number or [re, im]");
  const std::complex<double> a = read_complex(*node.items[0]), b = read_complex(*node.items[1]);
  try {
    return grandma_group(a, b);
  } catch (const InputError& error) {
    throw InputError(node.place, error.cause());
  }
}

void read_spheres(Fields& fields, KleinianGroup* group) {
  if (!group) fields.refuse("spheres", "without a group");
  if (const Node* spheres = fields.take("spheres")) {
    group->spheres.clear();
    for (const Node* item : one_or_list(*spheres, limits::kSeeds))
      group->spheres.push_back(read_sphere(*item));
  }
  if (!group || group->spheres.empty()) return fields.refuse("min_radius", "without 'spheres'");
  fields.read("min_radius", group->min_radius, read_positive);
}

PlacedCode read_origin(const Node& node, Fields& fields, Inputs& inputs) {
  const std::string_view origin =
      fields.one_of({"file", "maps", "julia", "blend", "sets", "group", "grandma"});
  if (origin != "sets") fields.refuse("show", "without 'sets'");
  if (origin == "file" && is_flame_file(fields.need("file").text))
    return {solid_flame(read_flame_entry(fields, inputs).flame), node.place};
  const Node* const name = fields.take("name");
  if (origin == "file") {
    const std::optional<std::string> wanted = name ? std::optional(read_text(*name, "a name")) : std::nullopt;
    const IfsEntry& entry =
        find_entry(inputs.ifs_file(fields.need("file")), wanted, name ? name->place : node.place);
    return {AffineIfs{entry.code}, node.place.source ? node.place : entry.place, entry.probability_problem};
  }
  if (origin.empty()) {
    if (!name)
      throw InputError(node.place,
                       "'ifs' needs 'name', 'file', 'maps', 'julia', 'blend', 'sets', 'group' or 'grandma'");
    return {read_builtin(*name), node.place};
  }
  Fractal fractal;
  if (origin == "group") fractal = read_group(fields.need(origin));
  if (origin == "grandma") fractal = read_grandma(fields.need(origin));
  if (origin == "maps") fractal = fractal_of(read_maps(fields.need(origin)));
  if (origin == "sets") fractal = fractal_of(read_sets(fields.need(origin), fields.take("show")));
  if (origin == "julia") fractal = fractal_of(read_julia(fields.need(origin)));
  if (origin == "blend") fractal = fractal_of(read_blend(fields, inputs));
  if (name) fractal.code().name = read_text(*name, "a name");
  return {std::move(fractal), node.place};
}

}  // namespace

PlacedCode read_code(const Node& node, Inputs& inputs) {
  if (node.kind == Kind::kScalar) return {read_builtin(node), node.place};
  if (node.kind != Kind::kMapping)
    expected(node, "the name of a built-in code, or a mapping such as {maps: [...]}");
  Fields fields(node, "'ifs'",
                {"name", "file", "maps", "julia", "blend", "t", "repeat", "rules", "lift", "sets", "show",
                 "group", "grandma", "spheres", "min_radius"});
  PlacedCode placed = read_origin(node, fields, inputs);
  Code& code = placed.fractal.code();
  auto* const group = std::get_if<KleinianGroup>(&placed.fractal);
  auto* const solid = std::get_if<SolidFlame>(&placed.fractal);
  read_spheres(fields, group);
  if (group || solid || !code.edges.empty()) fields.refuse("rules", "on a group, a flame or sets");
  if (const Node* lift = fields.take("lift")) {
    const std::vector<Lift> lifts = read_lifts(*lift, placed.fractal);
    code = lifted(code, lifts);
    for (size_t i = 0; solid && i < lifts.size(); ++i) solid->flame.maps[i].lift = lifts[i];
  }
  if (const Node* rules = fields.take("rules")) {
    for (const Node* rule : one_or_list(*rules, limits::kRules)) code.rules.push_back(read_rule(*rule, code));
  }
  fields.refuse_unread("without 'blend'");
  return placed;
}

}  // namespace frond::yaml
