// `escape`: the steps of an escape-time solid.
#include <fmt/core.h>

#include "scene/base/assets.h"
#include "scene/base/stretch.h"
#include "scene/base/text.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

// What the name stands for: a mapping that could be written in its place.
const Member& named_escape(const Node& name, const Node& all) {
  std::vector<std::string_view> names;
  names.reserve(all.members.size());
  for (const Member& member : all.members) names.emplace_back(member.key);
  return all.members[read_choice(name, names)];
}

SphereFold read_sphere_fold(const Node& node) {
  read_numbers(node, {2}, "an inner and an outer radius");
  const SphereFold fold{read_between(*node.items[0], 1e-6, 1e6), read_between(*node.items[1], 1e-6, 1e6)};
  if (fold.inner > fold.outer) throw InputError(node.place, "the inner radius must not be larger than the outer one");
  return fold;
}

EscapeStep read_escape_step(const Node& node) {
  if (node.kind != Kind::kMapping) {
    if (!is_word(node, "add") && !is_word(node, "square")) expected(node, "a step: add, square, or a mapping such as {power: 8}");
    return is_word(node, "add") ? EscapeStep(AddStep()) : SquareStep();
  }
  Fields fields(node, "a step",
                {"power", "box_fold", "sphere_fold", "mirror", "scale", "rotate", "translate", "fixed_point", "matrix", "polar"});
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
  Fields fields(node, "'escape'", {"name", "steps", "julia", "iterations", "bailout"});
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

EscapeSet read_escape(const Node& node) {
  const Node* name = &node;
  if (node.kind == Kind::kMapping) {
    Fields fields(node, "'escape'", {"name", "steps", "julia", "iterations", "bailout"});
    const std::string_view key = fields.one_of({"name", "steps"});
    if (key.empty()) throw InputError(node.place, "'escape' needs a 'name' or 'steps'");
    if (key == "steps") return {.rule = read_escape_rule(node)};
    name = &fields.need("name");
  }
  const Place start{decode_text(asset("escapes.yaml"), "escapes.yaml")};
  const NodePtr all = parse(start.source->text, start);
  const Member& named = named_escape(*name, *all);
  return {{.name = named.key}, read_escape_rule(*make_mapping(members_over(*named.value, node), node.place))};
}

}  // namespace

Object read_escape_object(Fields& fields) {
  const Node& node = fields.need("escape");
  Object object{.fractal = read_escape(node), .place = node.place};
  fields.read("detail", object.spec.detail, read_detail);
  return object;
}

}  // namespace frond::yaml
