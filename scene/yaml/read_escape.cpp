// `escape`: the steps of an escape-time solid.
#include <fmt/core.h>

#include "scene/base/assets.h"
#include "scene/base/stretch.h"
#include "scene/base/text.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

Fields escape_fields(const Node& node) {
  return {node, "'escape'", {"name", "steps", "julia", "iterations", "bailout"}};
}

SphereFold read_sphere_fold(const Node& node) {
  read_numbers(node, {2}, "an inner and an outer radius");
  const SphereFold fold{read_between(*node.items[0], 1e-6, 1e6), read_between(*node.items[1], 1e-6, 1e6)};
  if (fold.inner > fold.outer)
    throw InputError(node.place, "the inner radius must not be larger than the outer one");
  return fold;
}

EscapeStep read_escape_step(const Node& node) {
  if (node.kind != Kind::kMapping) {
    if (!is_word(node, "add") && !is_word(node, "square"))
      expected(node, "a step: add, square, or a mapping such as {power: 8}");
    return is_word(node, "add") ? EscapeStep(AddStep()) : SquareStep();
  }
  Fields fields(node, "a step",
                {"power", "box_fold", "sphere_fold", "mirror", "scale", "rotate", "translate", "fixed_point",
                 "matrix", "polar"});
  if (node.members.empty()) expected(node, "a step, such as {power: 8}");
  const std::string_view kind = fields.one_of({"power", "box_fold", "sphere_fold", "mirror"});
  if (kind.empty()) {
    const Affine map = read_affine(node, fields);
    return AffineStep{map, norm(map.linear)};
  }
  const Node& value = fields.need(kind);
  fields.refuse_unread(fmt::format("beside '{}'; give it a step of its own", kind));
  if (kind == "power") return PowerStep{read_between(value, 1, limits::kPower.most)};
  if (kind == "box_fold") return BoxFold{read_between(value, 0, 1e6)};
  if (kind == "sphere_fold") return read_sphere_fold(value);
  return MirrorFold{read_direction(value).normalized()};
}

std::optional<int> read_iterations(const Node& node) {
  if (is_word(node, "auto")) return std::nullopt;
  return static_cast<int>(read_count(node, 1, limits::kIterations));
}

// Each `add` then moves the point by the same amount, wherever it began.
void apply_julia(const Node& node, EscapeRule& rule) {
  const EscapeStep shift = AffineStep{translation(read_point(node))};
  if (std::ranges::count(rule.steps, EscapeStep(AddStep())) == 0)
    throw InputError(node.place, "'julia' has no effect without an 'add' step");
  std::ranges::replace(rule.steps, EscapeStep(AddStep()), shift);
}

EscapeRule read_escape_rule(const Node& node) {
  Fields fields = escape_fields(node);
  EscapeRule rule;
  const Node& steps = fields.need("steps");
  for (const NodePtr& step : read_list(steps, "a list of steps", limits::kEscapeSteps))
    rule.steps.push_back(read_escape_step(*step));
  if (rule.steps.empty()) expected(steps, "at least one step");
  const double degree = degree_of(rule);
  enforce(limits::kPower, degree, steps.place);
  if (const Node* julia = fields.take("julia")) apply_julia(*julia, rule);
  fields.read("iterations", rule.rounds, read_iterations);
  // Folds let a point wander far and still come back.
  rule.bailout = degree > 1 ? 4 : 32;
  const double most = std::min(1e6, std::floor(overflow_radius<double>(rule) / 16));
  fields.read("bailout", rule.bailout, [&](const Node& value) { return read_between(value, 1e-3, most); });
  return rule;
}

}  // namespace

NodePtr with_named_steps(const Node& escape) {
  const Node* name = &escape;
  if (escape.kind == Kind::kMapping) {
    Fields fields = escape_fields(escape);
    const std::string_view key = fields.one_of({"name", "steps"});
    if (key.empty()) throw InputError(escape.place, "'escape' needs a 'name' or 'steps'");
    if (key == "steps") return make_mapping(escape.members, escape.place);
    name = &fields.need("name");
  }
  const Place start{decode_text(asset("escapes.yaml"), "escapes.yaml")};
  const NodePtr all = parse(start.source->text, start);
  std::vector<std::string_view> names;
  names.reserve(all->members.size());
  for (const Member& member : all->members) names.emplace_back(member.key);
  std::vector<Member> members = members_over(*all->members[read_choice(*name, names)].value, escape);
  std::erase_if(members, [&](const Member& member) { return member.value.get() == name; });
  return make_mapping(std::move(members), escape.place);
}

Object read_escape_object(Fields& fields) {
  const Node& node = fields.need("escape");
  const Member* const name = find_member(node, "name");
  Object object{.fractal = EscapeSet{{.name = name ? name->value->text : node.text},
                                     read_escape_rule(*with_named_steps(node))},
                .place = node.place};
  fields.read("detail", object.spec.detail, read_detail);
  return object;
}

}  // namespace frond::yaml
