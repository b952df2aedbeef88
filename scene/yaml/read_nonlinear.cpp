// Maps that are not affine.
#include <fmt/core.h>

#include "scene/base/text.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {

namespace {

Variation read_variation(const Member& member) {
  std::optional<Variation> variation = find_variation(member.key);
  if (!variation)
    throw InputError(member.place, fmt::format("Frond lacks the variation {}{}", quoted_text(member.key),
                                               variation_advice(member.key)));
  const Node& value = *member.value;
  if (value.kind != Kind::kMapping) variation->weight = read_number(value);
  for (const Member& setting : value.members) {
    double* parameter = find_parameter(*variation, setting.key);
    // The variation `auger` has a parameter called weight, which is written auger_weight.
    if (lowercase(setting.key) == "weight") parameter = &variation->weight;
    if (lowercase(setting.key) == "auger_weight") parameter = find_parameter(*variation, "weight");
    if (!parameter)
      throw InputError(setting.place,
                       fmt::format("unknown key {} in {}; expected weight {}", quoted_text(setting.key),
                                   quoted_text(member.key), variation->kind->parameters));
    *parameter = read_number(*setting.value);
  }
  return *variation;
}

}  // namespace

std::complex<double> read_complex(const Node& node) {
  if (node.kind != Kind::kList) return read_number(node);
  const std::vector<double> parts = read_numbers(node, {2}, "a number, or [re, im]");
  return {parts[0], parts[1]};
}

Conformal read_mobius(const Node& node) {
  if (node.items.size() != 4) expected(node, "[a, b, c, d], each a number or [re, im]");
  MobiusCoefficients m;
  std::ranges::transform(node.items, m.begin(), [](const NodePtr& item) { return read_complex(*item); });
  if (std::abs(m[0] * m[3] - m[1] * m[2]) <= 1e-14 * std::abs(m[0] * m[3]) + 1e-100)
    throw InputError(node.place, "ad - bc is zero, so this map takes everything to one point");
  return mobius(m);
}

Ball read_sphere(const Node& node) {
  Fields fields(node, "a sphere", {"center", "radius"});
  Ball sphere{.radius = read_number(fields.need("radius"))};
  if (std::abs(sphere.radius) < kLeastSize)
    throw InputError(fields.need("radius").place, "a sphere's radius cannot be zero");
  fields.read("center", sphere.center, read_point);
  return sphere;
}

Formulas read_formulas(const Node& node) {
  Formulas formulas;
  // They are parsed before they are counted: an unquoted comma splits one in two, and has its own message.
  for (const NodePtr& item : read_list(node, "a list of 2 or 3 formulas", limits::kMaps)) {
    const std::string text = read_text(*item, "a formula");
    parsed_text(*item, [&] { formulas.add(text, {}); });
  }
  if (formulas.size() != 2 && formulas.size() != 3) expected(node, "a list of 2 or 3 formulas");
  return formulas;
}

std::vector<Variation> read_variations(const Node& node) {
  if (node.members.empty()) expected(node, "a mapping from variations to their weights, such as {swirl: 1}");
  // As in a flame's file, a parameter may also stand beside its variation: julian_power.
  std::vector<Member> members;
  std::vector<const Member*> parameters;
  const auto owner_of = [](const Member& parameter, const Member& variation) {
    return lowercase(parameter.key).starts_with(lowercase(variation.key) + '_');
  };
  for (const Member& member : node.members) {
    const bool is_parameter =
        !find_variation(member.key) &&
        std::ranges::any_of(node.members, [&](const Member& other) { return owner_of(member, other); });
    is_parameter ? parameters.push_back(&member) : members.push_back(member);
  }
  std::vector<Variation> variations;
  variations.reserve(members.size());
  for (const Member& member : members) variations.push_back(read_variation(member));
  for (const Member* parameter : parameters) {
    double* target = nullptr;
    for (size_t i = 0; i < members.size() && !target; ++i) {
      if (owner_of(*parameter, members[i]))
        target = find_parameter(variations[i], parameter->key.substr(members[i].key.size() + 1));
    }
    if (!target)
      throw InputError(parameter->place,
                       "no variation here has the parameter " + quoted_text(parameter->key));
    *target = read_number(*parameter->value);
  }
  return variations;
}

}  // namespace frond::yaml
