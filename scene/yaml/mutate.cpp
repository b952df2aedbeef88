// It changes the numbers of the document, so that a mutant is written as its parent was, and can be edited.
#include "scene/yaml/mutate.h"

#include <fmt/core.h>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/formats/fractint_rows.h"
#include "scene/yaml/overrides.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/sections.h"

namespace frond {
namespace yaml {
namespace {

NodePtr number_node(double value) { return make_scalar(fmt::format("{:.5g}", value + 0.0)); }

NodePtr numbers_node(std::span<const double> values) {
  std::vector<NodePtr> items;
  for (const double value : values) items.push_back(number_node(value));
  return make_list(std::move(items));
}

// With `change(key, value)` in place of each value of a mapping, or of each item of a list, whose key is
// empty.
NodePtr with_parts(const NodePtr& node,
                   const std::function<NodePtr(const std::string&, const NodePtr&)>& change) {
  if (node->kind != Kind::kList && node->kind != Kind::kMapping) return node;
  Node copy = *node;
  for (NodePtr& item : copy.items) item = change("", item);
  for (Member& member : copy.members) member.value = change(canonical_name(member.key), member.value);
  return node->kind == Kind::kList ? make_list(copy.items) : make_mapping(copy.members);
}

NodePtr with_numbers(const NodePtr& node, const std::function<double(double)>& change) {
  if (const std::optional<double> number = parse_number(node->text)) return number_node(change(*number));
  return with_parts(node,
                    [&](const std::string&, const NodePtr& part) { return with_numbers(part, change); });
}

NodePtr with_files_from(const NodePtr& node, const Inputs& inputs, const std::filesystem::path& folder) {
  return with_parts(node, [&](const std::string& key, const NodePtr& part) {
    const bool is_file = part->kind == Kind::kScalar && (key == "file" || key == "mesh" || key == "image");
    return is_file ? make_scalar(proximate(inputs.locate(*part), absolute(folder)).string())
                   : with_files_from(part, inputs, folder);
  });
}

// An affine code that comes from a name, a file or a blend, as rows of numbers.
NodePtr spelled_out_code(const NodePtr& ifs, const Code& code) {
  if (find_member(*ifs, "maps") || find_member(*ifs, "sets") || !is_affine(code) || !code.habits.empty())
    return ifs;
  std::vector<NodePtr> rows;
  for (size_t i = 0; i < code.maps.size(); ++i) {
    std::vector<double> row = row_of_map(affine_part(code.maps[i]), code.planar);
    if (!code.probabilities.empty()) row.push_back(std::abs(code.probabilities[i]));
    rows.push_back(numbers_node(row));
  }
  std::vector<Member> members{{"maps", {}, make_list(std::move(rows))}};
  if (const Member* rules = find_member(*ifs, "rules")) members.push_back(*rules);
  return make_mapping(std::move(members));
}

struct Mutator {
  Random& random;
  double amount;
  double reach;  // how far a map may move. Zero keeps a plant's pieces on its wood
  bool planar;
  bool has_changed = false;

  double step(double most) {
    has_changed = true;
    return amount * most * random.uniform(-1, 1);
  }
  double factor() { return std::exp(step(0.35)); }

  // A turn and a change of size, so that a map that flattens or keeps shapes still does.
  Mat3 nudge(bool is_flat) {
    const double azimuth = random.uniform(0, 360), elevation = random.uniform(-60, 60);
    const Mat3 turn = rotation(is_flat ? Vec3(0, 0, 1) : direction_at(azimuth, elevation), step(45));
    return turn * factor();
  }

  NodePtr row(const Node& node) {
    std::vector<double> numbers = read_numbers(node, {6, 7, 12, 13}, "a map");
    const bool is_flat = numbers.size() < 12;
    Affine map = map_from_row(std::span(numbers).first(is_flat ? 6 : 12));
    map.linear = nudge(is_flat) * map.linear;
    for (int axis = 0; axis < 3; ++axis) map.offset[axis] += step(reach);
    std::ranges::copy(row_of_map(map, is_flat), numbers.begin());
    return numbers_node(numbers);
  }

  NodePtr matrix(const NodePtr& node) {
    std::vector<double> m;
    with_numbers(node, [&](double value) { return m.emplace_back(value); });
    if (m.size() == 4) m = {m[0], m[1], 0, m[2], m[3], 0, 0, 0, 0};
    const bool is_flat = node->size < 9;
    const Mat3 now = nudge(is_flat || planar) * from_rows(m);
    if (is_flat) return numbers_node(std::array{now[0][0], now[0][1], now[1][0], now[1][1]});
    return numbers_node({now.getValue(), 9});
  }

  NodePtr map(const NodePtr& node) {
    if (node->kind == Kind::kList) return row(*node);
    const NodePtr changed = code(node);
    const bool is_unturned = find_member(*node, "scale") && !find_member(*node, "rotate");
    return is_unturned ? with_value(changed, {{"rotate"}}, number_node(step(45))) : changed;
  }

  NodePtr maps(const NodePtr& list) {
    return with_parts(list, [&](const std::string&, const NodePtr& item) { return map(item); });
  }

  // Any part of an `ifs` or an `escape`, by the meaning of its keys.
  NodePtr code(const NodePtr& node) {
    return with_parts(node, [&](const std::string& key, const NodePtr& part) {
      const auto is = [&](std::initializer_list<std::string_view> keys) {
        return std::ranges::count(keys, key) > 0;
      };
      const auto shifted = [&](double most) {
        return with_numbers(part, [&](double value) { return value + step(most); });
      };
      if (key == "maps") return maps(part);
      if (key == "sets")
        return with_parts(part, [&](const std::string&, const NodePtr& set) { return maps(set); });
      if (key == "matrix") return matrix(part);
      if (is({"scale", "radius", "box_fold", "sphere_fold"}))
        return with_numbers(part, [by = factor()](double value) { return value * by; });
      // One that is not whole would leave a seam.
      if (key == "power")
        return with_numbers(part, [&](double value) { return std::round(value + step(8)); });
      if (key == "variations") return with_numbers(part, [&](double value) { return value * factor(); });
      if (is({"angle", "roll", "tilt", "turn"}) || (key == "rotate" && part->kind == Kind::kScalar))
        return shifted(45);
      if (is({"translate", "fixed_point"}) && reach > 0) return shifted(reach);
      if (is({"julia", "grandma", "mobius"})) return shifted(0.2);
      if (key == "polar")
        return with_numbers(
            part, [&, i = 0](double value) mutable { return i++ < 2 ? value * factor() : value + step(45); });
      return is({"rules", "lift", "spheres"}) ? part : code(part);
    });
  }
};

// Null if nothing in it can be changed.
NodePtr mutated_object(NodePtr node, const Object& object, double amount, Random& random) {
  if (find_member(*node, "plant")) node = with_species(*node);
  if (const Member* const escape = find_member(*node, "escape")) {
    Mutator mutator{random, amount, 0.4, false};
    const NodePtr changed = mutator.code(with_named_steps(*escape->value));
    return mutator.has_changed ? with_value(node, {{"escape"}}, changed) : nullptr;
  }
  const Member* const ifs = find_member(*node, "ifs");
  if (!ifs) return nullptr;
  const Code& code = object.fractal.code();
  Box offsets(Vec3(0));
  for (const Affine& map : affine_parts(code)) offsets.extendBy(map.offset);
  const bool is_plant = !object.spec.condensation.empty() || object.spec.foliage;
  Mutator mutator{random, amount, is_plant ? 0 : 0.25 * max_component(offsets.size()), code.planar};
  const bool is_plain = std::holds_alternative<AffineIfs>(object.fractal);
  const NodePtr changed = mutator.code(is_plain ? spelled_out_code(ifs->value, code) : ifs->value);
  return mutator.has_changed ? with_value(node, {{"ifs"}}, changed) : nullptr;
}

}  // namespace
}  // namespace yaml

Mutant mutated_scene(const Scene& scene, const std::filesystem::path& folder, double amount, Random& random) {
  using namespace yaml;
  const Provenance& from = scene.provenance;
  const Place start{decode_text(from.text, from.file.string())};
  NodePtr root = parse(start.source->text, start);
  for (const std::string& argument : from.overrides) root = with_override(root, argument);

  Mutant mutant;
  bool has_changed = false;
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    const NodePtr& node = find_member(*root, "objects")->value->items[i];
    if (const NodePtr changed = mutated_object(node, scene.objects[i], amount, random)) {
      root = with_value(root, {{"objects"}, {std::to_string(i)}}, changed);
      has_changed = true;
    } else if (!find_member(*node, "shape")) {
      mutant.notes.push_back(
          fmt::format("object {}: its code has no numbers to change, so it stays as it is", i + 1));
    }
  }
  if (!has_changed)
    throw InputError(
        "no code in the scene can be changed: that takes affine maps, or numbers that are written in the "
        "scene");
  std::vector<Member> members = root->members;
  std::erase_if(members, [&](const Member& member) {
    const std::string key = canonical_name(member.key);
    if (key == "sweep" || key == "output")
      mutant.notes.push_back(fmt::format("the new scenes have no `{}`", key));
    return key == "sweep" || key == "output" || key == "anchors";
  });
  FileCache cache;
  mutant.text = to_document(
      *with_files_from(make_mapping(std::move(members)), {from.file.parent_path(), cache}, folder));
  return mutant;
}

}  // namespace frond
