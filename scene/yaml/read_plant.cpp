#include <fmt/core.h>

#include "scene/base/assets.h"
#include "scene/base/text.h"
#include "scene/mesh/blade.h"
#include "scene/yaml/parse.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

// Each file of assets/plants is a scene, and the species is its first object.
NodePtr read_species(const Node& name) {
  static const auto all = [] {
    std::pair<std::vector<std::string_view>, std::vector<NodePtr>> parsed;
    for (const Asset& file : assets_in("plants")) {
      const Place start{decode_text(file.bytes, std::string(file.name))};
      parsed.first.push_back(file.stem());
      parsed.second.push_back(find_member(*parse(start.source->text, start), "objects")->value->items[0]);
    }
    return parsed;
  }();
  const auto& [names, species] = all;
  return species[read_choice(name, names)];
}

std::optional<Sway> read_sway(const Node& node) {
  if (is_switched_off(node)) return std::nullopt;
  Fields fields(node, "'sway'", {"angle", "period"});
  Sway sway{read_between(fields.need("angle"), 0, 90)};
  fields.read("period", sway.period, read_positive);
  return sway;
}

void read_foliage(const Node& node, Inputs& inputs, GeometrySpec& spec) {
  // In leaves. With shorter twigs, each leaf would cut through thousands of others.
  constexpr double kShortestTwig = 1.0 / 16;
  Fields fields(node, "'foliage'", {"leaf", "size", "twig"});
  if (const Node& leaf = fields.need("leaf"); leaf.kind == Kind::kMapping) {
    spec.mesh = read_mesh_keys(leaf, inputs);
  } else {
    std::vector<std::string_view> names = blade_names();
    names.emplace_back("none");
    if (const size_t index = read_choice(leaf, names); index + 1 < names.size())
      spec.mesh = blade_mesh(index);
  }
  if (spec.mesh) spec.primitive = Shape::kMesh;
  const double size = read_positive(fields.need("size"));
  double twig = spec.depth ? kShortestTwig : 1.5;
  fields.read("twig", twig, [](const Node& value) { return read_between(value, kShortestTwig, 1000); });
  spec.foliage = {size, twig * size};
}

}  // namespace

NodePtr with_species(const Node& object) {
  const NodePtr species = read_species(*find_member(object, "plant")->value);
  std::vector<Member> members = members_over(*species, object);
  std::erase_if(members, [](const Member& member) { return canonical_name(member.key) == "plant"; });
  // A key replaces that of the species. But `foliage`, and a `vary` with only a seed, are merged with it.
  for (Member& member : members) {
    const Node& value = *member.value;
    const std::string key = canonical_name(member.key);
    const bool is_part =
        key == "foliage" || (key == "vary" && value.members.size() == 1 && find_member(value, "seed"));
    if (const Member* base = find_member(*species, key); base && is_part && value.kind == Kind::kMapping)
      member.value = make_mapping(members_over(*base->value, value), value.place);
  }
  return make_mapping(std::move(members), object.place);
}

std::optional<Vary> read_vary(const Node& node) {
  if (is_switched_off(node)) return std::nullopt;
  Fields fields(node, "'vary'", {"angle", "scale", "drop", "seed"});
  Vary vary;
  fields.read("angle", vary.angle, [](const Node& value) { return read_between(value, 0, 180); });
  fields.read("scale", vary.scale, read_fraction);
  fields.read("drop", vary.drop, read_fraction);
  fields.read("seed", vary.seed, read_seed);
  return vary;
}

void read_growth(Fields& fields, Inputs& inputs, Object& object) {
  GeometrySpec& spec = object.spec;
  fields.read("vary", spec.vary, read_vary);
  fields.read("sway", object.sway, read_sway);
  const bool droops =
      std::ranges::any_of(object.fractal.code().habits, [](const Habit& habit) { return habit.droop != 0; });
  if (!object.sway && spec.vary && *spec.vary == Vary{.seed = spec.vary->seed}) spec.vary.reset();
  const bool varies = spec.vary.has_value();
  if ((droops || object.sway) && !varies) spec.vary.emplace();
  if (const Node* foliage = fields.take("foliage"); foliage && !is_switched_off(*foliage)) {
    for (const char* key : {"primitive", "generator", "leaves"})
      fields.refuse(key, "beside 'foliage', which gives the leaves");
    read_foliage(*foliage, inputs, spec);
  }
  const Traits traits = object.fractal.traits();
  if (!spec.is_grown() || (traits.is_affine && spec.method == Method::kDeterministic)) return;
  const char* const key = varies ? "vary" : object.sway ? "sway" : spec.foliage ? "foliage" : "droop";
  throw InputError(fields.has(key) ? fields.need(key).place : object.place,
                   traits.is_affine
                       ? fmt::format("'{}' needs 'method: deterministic'", key)
                       : fmt::format("'{}' needs affine maps, and this is {}", key, traits.noun));
}

}  // namespace frond::yaml
