#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "scene/base/stretch.h"
#include "scene/base/text.h"
#include "scene/formats/fractint_rows.h"
#include "scene/fractal/group/recipes.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

constexpr Vec3 kAxisZ(0, 0, 1);

// A matrix, and whether it was written for 2 or 3 dimensions, or for either (0). A 2-D one leaves z alone.
struct Linear {
  Mat3 matrix;
  size_t dimensions = 0;
};

Linear read_matrix(const Node& node) {
  constexpr std::string_view kWhat = "a matrix of 4 or 9 numbers, row by row";
  std::vector<double> m;
  if (const size_t rows = node.items.size(); (rows == 2 || rows == 3) && node.items[0]->kind == Kind::kList) {
    for (const NodePtr& item : node.items) {
      const std::vector<double> row = read_numbers(*item, {rows}, fmt::format("a row of {} numbers", rows));
      m.insert(m.end(), row.begin(), row.end());
    }
  } else {
    m = read_numbers(node, {4, 9}, kWhat);
  }
  if (m.size() == 4) return {{m[0], m[1], 0, m[2], m[3], 0, 0, 0, 1}, 2};
  return {from_rows(m), 3};
}

Linear read_scale(const Node& node) {
  if (node.kind != Kind::kList) return {diagonal(Vec3(read_number(node)))};
  Vec3 factors = read_point(node);
  if (node.items.size() == 2) factors.z = 1;
  return {diagonal(factors), node.items.size()};
}

Linear read_rotation(const Node& node) {
  if (node.kind == Kind::kScalar) return {rotation(kAxisZ, read_number(node))};
  Fields fields(node, "'rotate'", {"axis", "angle", "roll", "tilt", "turn"});
  if (!fields.has("axis") && !fields.has("angle") && !node.members.empty()) {
    const auto about = [&](const Vec3& axis, std::string_view key) {
      return rotation(axis, fields.has(key) ? read_number(fields.need(key)) : 0);
    };
    return {about({0, 1, 0}, "turn") * about({1, 0, 0}, "tilt") * about({0, 1, 0}, "roll"), 3};
  }
  for (const char* key : {"roll", "tilt", "turn"}) fields.refuse(key, "beside 'axis' and 'angle'");
  const Vec3 axis = read_direction(fields.need("axis"));
  return {rotation(axis, read_number(fields.need("angle"))), axis.x == 0 && axis.y == 0 ? 0u : 3u};
}

Linear read_polar(const Node& node) {
  const std::vector<double> v = read_numbers(node, {4}, "[r, q, theta, phi]");
  return {from_columns(column(rotation(kAxisZ, v[2]), 0) * v[0], column(rotation(kAxisZ, v[3]), 1) * v[1],
                       kAxisZ),
          2};
}

struct WrittenMap {
  Affine map;
  size_t dimensions = 0;  // as in Linear
  std::optional<double> probability;
  bool scales_z = false;                  // its `scale` is one number, which in 3-D would apply to z
  std::optional<NonlinearMap> nonlinear;  // in place of the map. The variations of an Xform follow it
  const Node* of = nullptr;
  Place place;
  Habit habit;
};

void agree_on_dimensions(WrittenMap& written, size_t dimensions, const Node& node) {
  if (dimensions == 0) return;
  if (written.dimensions != 0 && written.dimensions != dimensions) {
    throw InputError(node.place, fmt::format("this is {}-D, but the rest of the map is {}-D", dimensions,
                                             written.dimensions));
  }
  written.dimensions = dimensions;
}

WrittenMap read_nonlinear_map(std::string_view kind, Fields& fields) {
  const Node& value = fields.need(kind);
  if (kind == "mobius") return {.dimensions = 2, .nonlinear = NonlinearMap{read_mobius(value)}};
  if (kind == "formula")
    return {.dimensions = value.items.size(), .nonlinear = NonlinearMap{read_formulas(value)}};
  const Ball mirror = read_sphere(value);
  if (mirror.radius < 0) expected(*find_member(value, "radius")->value, "a positive number");
  return {.dimensions = mirror.center.z == 0 ? 0u : 3u,
          .nonlinear = NonlinearMap{inversion(inversive(mirror))}};
}

WrittenMap read_affine_keys(const Node& node, Fields& fields, bool must_contract) {
  if (fields.one_of({"matrix", "polar", "scale"}).empty() && must_contract) {
    throw InputError(node.place,
                     "a map needs 'scale', 'matrix' or 'polar'; without one it does not contract");
  }
  fields.one_of({"matrix", "polar", "rotate"});
  WrittenMap written;
  const auto apply = [&](std::string_view key, Linear (*reader)(const Node&)) {
    const Node* const value = fields.take(key);
    if (!value) return;
    const Linear linear = reader(*value);
    agree_on_dimensions(written, linear.dimensions, *value);
    written.map.linear = linear.matrix * written.map.linear;
  };
  apply("matrix", read_matrix);
  apply("polar", read_polar);
  apply("scale", read_scale);
  apply("rotate", read_rotation);
  written.scales_z = fields.has("scale") && fields.need("scale").kind == Kind::kScalar;
  if (const std::string_view key = fields.one_of({"translate", "fixed_point"}); !key.empty()) {
    const Node& value = fields.need(key);
    const Vec3 point = read_point(value);
    agree_on_dimensions(written, value.items.size(), value);
    written.map.offset = key == "translate" ? point : point - written.map.linear * point;
  }
  return written;
}

enum class MapUse { kPlain, kInSet, kInGroup };

WrittenMap read_keyed_map(const Node& node, MapUse use) {
  Fields fields(node, "a map",
                {"scale", "rotate", "translate", "fixed_point", "matrix", "polar", "probability", "mobius",
                 "invert", "formula", "variations", "of", "stiffness", "droop"});
  if (use != MapUse::kInSet) fields.refuse("of", "outside 'sets'");
  for (const char* key : {"probability", "stiffness", "droop"}) {
    if (use == MapUse::kInGroup) fields.refuse(key, "in a group");
  }
  const std::string_view kind = fields.one_of({"mobius", "invert", "formula", "variations"});
  const bool is_formula = !kind.empty() && kind != "variations";
  WrittenMap written = is_formula ? read_nonlinear_map(kind, fields)
                                  : read_affine_keys(node, fields, kind.empty() && use == MapUse::kPlain);
  if (kind == "variations") {
    Xform xform{.pre = written.map, .carries_z = true};
    set_variations(xform, read_variations(fields.need(kind)));
    const auto is_solid = [](const Variation& one) { return one.kind->implies_depth(); };
    if (written.dimensions == 0 && std::ranges::any_of(xform.variations, is_solid)) written.dimensions = 3;
    written.nonlinear = NonlinearMap{std::move(xform)};
  }
  fields.read("probability", written.probability, read_non_negative);
  fields.read("stiffness", written.habit.stiffness, read_fraction);
  fields.read("droop", written.habit.droop, [](const Node& value) { return read_between(value, -1, 1); });
  written.of = fields.take("of");
  fields.refuse_unread(fmt::format("beside '{}'", kind));
  return written;
}

WrittenMap read_listed_map(const Node& node) {
  const std::vector<double> row = read_numbers(
      node, {6, 7, 12, 13}, "a map: 6 numbers for 2-D or 12 for 3-D, then perhaps a probability");
  const bool is_3d = row.size() >= 12;
  WrittenMap written{map_from_row(std::span(row).first(is_3d ? 12 : 6)), is_3d ? 3u : 2u};
  if (row.size() % 6 == 1) written.probability = read_non_negative(*node.items.back());
  return written;
}

// Transforms apply in the order written, and a map's keys in a fixed order. A step must satisfy both.
Affine read_transform_step(const Node& node) {
  const Fields fields(node, "a step of 'transform'", {"scale", "matrix", "rotate", "translate"});
  fields.one_of({"scale", "matrix"});
  Affine step;
  int last_rank = 0;
  for (const auto& [written_key, place, value] : node.members) {
    const std::string key = canonical_name(written_key);
    const int rank = key == "translate" ? 2 : key == "rotate" ? 1 : 0;
    if (rank < last_rank)
      throw InputError(place, "the order is unclear: give each of these keys a step of its own");
    last_rank = rank;
    if (key == "translate") {
      step.offset = read_point(*value);
      continue;
    }
    const Mat3 matrix = (key == "rotate"  ? read_rotation
                         : key == "scale" ? read_scale
                                          : read_matrix)(*value)
                            .matrix;
    if (is_singular(matrix))
      throw InputError(value->place, "this transform is singular: it flattens the object");
    step.linear = matrix * step.linear;
  }
  return step;
}

void read_map_list(const Node& node, MapUse use, std::vector<WrittenMap>& all) {
  for (const NodePtr& item :
       read_list(node, "a list of maps", use == MapUse::kInGroup ? limits::kGenerators : limits::kMaps)) {
    all.push_back(item->kind == Kind::kMapping ? read_keyed_map(*item, use) : read_listed_map(*item));
    all.back().place = item->place;
    enforce(limits::kMaps, static_cast<double>(all.size()), item->place);
  }
  if (node.items.empty()) expected(node, "at least one map");
}

Map map_of(const WrittenMap& written, bool is_flat) {
  if (!written.nonlinear) return is_flat ? flattened(written.map) : written.map;
  NonlinearMap nonlinear = *written.nonlinear;
  if (auto* xform = std::get_if<Xform>(&nonlinear.function); xform && is_flat)
    xform->post = flattened(xform->post);
  return nonlinear;
}

Code code_of(const Node& node, const std::vector<WrittenMap>& all) {
  const auto any_has = [&](size_t dimensions) {
    return std::ranges::any_of(all, [&](const WrittenMap& map) { return map.dimensions == dimensions; });
  };
  const bool stays_flat =
      std::ranges::all_of(all, [](const WrittenMap& written) { return keeps_xy_plane(written.map); });

  const bool has_nonlinear =
      std::ranges::any_of(all, [](const WrittenMap& written) { return written.nonlinear.has_value(); });
  Code code{.planar = (any_has(2) || has_nonlinear) && !any_has(3)};
  for (size_t i = 0; i < all.size(); ++i) {
    const auto& [map, dimensions, probability, scales_z, nonlinear, of, place, habit] = all[i];
    // A forgotten z would flatten this copy. In a flat attractor that makes no difference.
    if (dimensions == 2 && scales_z && !stays_flat) {
      throw InputError(place, fmt::format("map {} has a 2-D vector, but the code is 3-D; add its z", i + 1));
    }
    if (probability.has_value() != all[0].probability.has_value()) {
      throw InputError(
          place, fmt::format("only one of maps 1 and {} has a probability; give one to all or none", i + 1));
    }
    code.maps.push_back(map_of(all[i], code.planar || dimensions == 2));
    if (probability) code.probabilities.push_back(*probability);
    code.habits.push_back(habit);
  }
  if (code.habits == std::vector<Habit>(all.size())) code.habits.clear();
  if (all[0].probability && std::accumulate(code.probabilities.begin(), code.probabilities.end(), 0.0) == 0) {
    throw InputError(node.place, "every probability is zero");
  }
  return code;
}

}  // namespace

Code read_maps(const Node& node) {
  std::vector<WrittenMap> all;
  read_map_list(node, MapUse::kPlain, all);
  return code_of(node, all);
}

Code read_sets(const Node& node, const Node* show) {
  if (node.members.empty()) expected(node, "a mapping from the names of sets to their maps");
  std::vector<std::string_view> names;
  names.reserve(node.members.size());
  for (const Member& set : node.members) names.emplace_back(set.key);
  const auto index_of = [&](const Node& name) {
    const Member* set = find_member(node, read_text(name, "the name of a set"));
    if (!set)
      throw InputError(name.place, fmt::format("there is no set {}; expected {}", quoted_text(name.text),
                                               alternatives(names)));
    return static_cast<size_t>(set - node.members.data());
  };
  const size_t shown = show ? index_of(*show) : 0;
  const auto number_of = [&](size_t index) { return index == shown ? 0 : index == 0 ? shown : index; };
  std::vector<WrittenMap> all;
  std::vector<Edge> edges;
  for (size_t set = 0; set < names.size(); ++set) {
    read_map_list(*node.members[set].value, MapUse::kInSet, all);
    for (size_t i = edges.size(); i < all.size(); ++i)
      edges.push_back({number_of(set), number_of(all[i].of ? index_of(*all[i].of) : set)});
  }
  Code code = code_of(node, all);
  code.edges = std::move(edges);
  for (size_t number = 0; number < names.size(); ++number) code.sets.emplace_back(names[number_of(number)]);
  return code;
}

KleinianGroup read_group(const Node& node) {
  std::vector<WrittenMap> all;
  read_map_list(node, MapUse::kInGroup, all);
  std::vector<Conformal> maps;
  for (const WrittenMap& written : all) {
    const std::optional<Conformal> map = as_conformal(map_of(written, written.dimensions == 2));
    if (!map)
      throw InputError(
          written.place,
          "a group takes only maps that keep spheres round: 'mobius', 'invert' and similarities");
    maps.push_back(*map);
  }
  return group_of(maps, {});
}

Affine read_affine(const Node& node, Fields& fields) { return read_affine_keys(node, fields, false).map; }

Affine read_transform(const Node& node) {
  Affine transform;
  for (const Node* step : one_or_list(node, limits::kValues)) {
    transform = read_transform_step(*step) * transform;
    const double stretch = norm(transform.linear);
    enforce(limits::kMagnitude, std::max(stretch, max_component(absolute(transform.offset))), step->place);
    if (stretch < kLeastSize || is_singular(transform.linear)) {
      throw InputError(step->place, "with this step the transform is singular: it flattens the object");
    }
  }
  return transform;
}

}  // namespace frond::yaml
