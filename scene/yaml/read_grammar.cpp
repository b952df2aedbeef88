// Objects that are an `lsystem` or an `eisenscript`.
#include <fmt/core.h>

#include "scene/formats/lsystem_notation.h"
#include "scene/formats/script_file.h"
#include "scene/fractal/plant/leafing.h"
#include "scene/mesh/blade.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

constexpr Color kStemGreen(0.11f, 0.27f, 0.04f);

// For a system that changes colour: bark, and then greens from dark to pale.
std::vector<Color> plant_colors() {
  constexpr Color kDarkest(0.06f, 0.17f, 0.025f), kPalest(0.36f, 0.52f, 0.08f);
  std::vector<Color> colors{{0.16f, 0.09f, 0.04f}};
  for (int i = 0; i < 15; ++i)
    colors.push_back(kDarkest + (kPalest - kDarkest) * (static_cast<float>(i) / 14));
  return colors;
}

std::string_view text_of(const Node& node, std::string_view what) {
  if (node.kind != Kind::kScalar) expected(node, what, node.kind == Kind::kNull ? "" : "; put it in quotes");
  return node.text;
}

std::span<const Member> members_of(const Node& node, std::string_view what, const Limit& limit) {
  if (node.kind != Kind::kMapping) expected(node, what);
  enforce(limit, static_cast<double>(node.members.size()), node.place);
  return node.members;
}

Constants read_constants(const Node& node) {
  Constants constants;
  for (const auto& [name, place, value] :
       members_of(node, "names and their numbers, such as {r: 0.8}", limits::kConstants)) {
    if (!is_formula_name(name))
      throw InputError(place, "a name has letters, digits and '_', and starts with no digit");
    constants[name] = read_number(*value);
  }
  return constants;
}

// A rule written as `KEY: VALUE` is parsed as "KEY->VALUE", and an error is moved back to its place in the
// file.
Production read_keyed_production(const Member& member, const Constants& constants) {
  const Node& value = *member.value;
  const std::string_view successor = value.kind == Kind::kNull ? "" : text_of(value, "a successor");
  try {
    return parse_production(fmt::format("{}->{}", member.key, successor), constants);
  } catch (const InputError& error) {
    const int in_value = error.place().column - count_characters(member.key) - 2;
    throw InputError(in_value > 0 ? place_in_text(value, {nullptr, 1, in_value})
                                  : place_in_text(*make_scalar(member.key, member.place), error.place()),
                     error.cause());
  }
}

std::vector<Production> read_productions(const Node& node, const Constants& constants) {
  std::vector<Production> productions;
  if (node.kind == Kind::kMapping) {
    for (const Member& member : members_of(node, "rules", limits::kRules))
      productions.emplace_back(read_keyed_production(member, constants)).place = {member.place};
    return productions;
  }
  for (const Node* item : one_or_list(node, limits::kRules)) {
    const std::string_view text = text_of(*item, "a rule, such as \"F -> F[+F]F\"");
    productions.emplace_back(parsed_text(*item, [&] { return parse_production(text, constants); })).place = {
        item->place};
  }
  return productions;
}

Vec3 read_tropism(const Node& node) {
  Fields fields(node, "'tropism'", {"direction", "strength"});
  return read_direction(fields.need("direction")).normalized() * read_number(fields.need("strength"));
}

SymbolShape leaf_shape(const std::shared_ptr<const Mesh>& mesh, double size) {
  return {foliage_leaf(*mesh, {}, {}, size, std::nullopt, 0), mesh};
}

SymbolShape read_named_shape(const Node& node) {
  std::vector<std::string_view> names = blade_names();
  const size_t leaves = names.size();
  names.insert(names.end(), {"sphere", "cube"});
  const size_t index = read_choice(node, names);
  if (index < leaves) return leaf_shape(blade_mesh(index), 1);
  return {{index == leaves ? Shape::kSphere : Shape::kCube, scaling(0.5)}};
}

SymbolShape read_symbol_shape(const Node& node, Inputs& inputs, std::vector<Material>& materials) {
  if (node.kind == Kind::kScalar) return read_named_shape(node);
  Fields fields(
      node, "a symbol's shape",
      {"shape", "leaf", "mesh", "size", "from", "to", "radius", "center", "min", "max", "material"});
  const std::string_view kind = fields.one_of({"shape", "leaf", "mesh"});
  SymbolShape shape;
  if (kind == "leaf") {
    const Node& leaf = fields.need("leaf");
    double size = 1;
    fields.read("size", size, read_positive);
    shape = leaf_shape(leaf.kind == Kind::kMapping ? read_mesh_keys(leaf, inputs)
                                                   : blade_mesh(read_choice(leaf, blade_names())),
                       size);
  } else if (kind == "mesh") {
    shape.mesh = inputs.mesh_file(fields.need("mesh"), false);
    shape.solid = {Shape::kMesh, shape.mesh->frame};
  } else {
    const PlainShape plain = read_shape(fields, inputs);
    shape = {plain.solid, plain.mesh};
  }
  if (const Node* material = fields.take("material")) {
    shape.material = static_cast<MaterialId>(materials.size());
    materials.push_back(read_material(*material, inputs, kStemGreen));
  }
  fields.refuse_unread("on this shape");
  return shape;
}

void read_symbol_shapes(const Node& node, Inputs& inputs, LSystem& system, std::vector<Material>& materials) {
  for (const auto& [key, place, value] :
       members_of(node, "symbols and their shapes, such as {L: oak}", limits::kConstants)) {
    const std::u32string symbol = symbols_in(key);
    if (symbol.size() != 1) throw InputError(place, "a symbol is one character");
    bool is_used = false;
    LSystem::for_each_module(system, [&](const Module& module) { is_used |= module.symbol == symbol[0]; });
    if (!is_used)
      system.notes.push_back(
          fmt::format("the shape of {} has no effect, since no word has that symbol", quoted_text(key)));
    const SymbolShape& shape = system.shapes[symbol[0]] = read_symbol_shape(*value, inputs, materials);
    if (shape.mesh) system.mesh = !system.mesh || system.mesh == shape.mesh ? shape.mesh : triangle_mesh();
  }
  system.own_materials = materials.size();
}

LSystem read_written_lsystem(Fields& fields, Inputs& inputs, std::vector<Material>& materials) {
  using enum Command;
  LSystem system;
  Constants constants;
  fields.read("constants", constants, read_constants);
  const Node& axiom = fields.need("axiom");
  const std::string_view word = text_of(axiom, "a word, such as F");
  system.axiom = parsed_text(axiom, [&] { return parse_axiom(word, constants); });
  fields.read("rules", system.productions,
              [&](const Node& node) { return read_productions(node, constants); });
  fields.read("name", system.code.name, [](const Node& node) { return read_text(node, "a name"); });
  fields.read("tropism", system.tropism, read_tropism);
  const auto read_symbols = [](const Node& node) { return symbols_in(text_of(node, "some symbols")); };
  fields.read("ignore", system.ignored, read_symbols);
  std::u32string drawn;
  fields.read("draw", drawn, read_symbols);
  const bool marks_corners = system.uses({kMarkCorner});
  LSystem::for_each_module(system, [&](Module& module) {
    if (module.command == kNone && drawn.find(module.symbol) != std::u32string::npos) module.command = kDraw;
    if (module.command == kNone && module.symbol == 'G' && marks_corners) module.command = kMoveUnmarked;
  });
  if (const Node* shapes = fields.take("shapes")) read_symbol_shapes(*shapes, inputs, system, materials);
  if (system.uses({kOpenPolygon})) system.mesh = triangle_mesh();
  system.code.planar =
      !system.uses({kPitchDown, kPitchUp, kRollLeft, kRollRight, kLevel}) && system.tropism.z == 0;
  system.palette = system.uses({kSetColor}) ? plant_colors() : std::vector{kStemGreen};
  return system;
}

LSystem read_lsystem(const Node& node, Inputs& inputs, Object& object) {
  Fields fields(node, "'lsystem'",
                {"axiom", "rules", "angle", "step", "width", "constants", "tropism", "shapes", "seed", "draw",
                 "ignore", "file", "name"});
  LSystem system;
  if (fields.one_of({"axiom", "file"}) == "file") {
    const Node* const name = fields.take("name");
    const LSystemEntry& entry = find_entry(inputs.lsystem_file(fields.need("file")),
                                           name ? std::optional(read_text(*name, "a name")) : std::nullopt,
                                           (name ? *name : node).place);
    system = entry.system;
    if (!node.place.source) object.place = entry.place;
  } else {
    system = read_written_lsystem(fields, inputs, object.condensation_materials);
  }
  fields.read("angle", system.angle, read_number);
  fields.read("step", system.step, read_positive);
  fields.read("width", system.width, read_positive);
  fields.read("seed", system.seed, read_seed);
  fields.refuse_unread("on an entry of a file");
  return system;
}

double read_most_objects(const Node& node) {
  const bool is_lifted = is_word(node, "none") || read_non_negative(node) == 0;
  return is_lifted ? kInfinity : read_number(node);
}

EisenScript read_script(const Node& node, Inputs& inputs) {
  Fields fields(node, "'eisenscript'", {"file", "text", "seed", "maxdepth", "maxobjects"});
  std::optional<std::uint64_t> seed;
  fields.read("seed", seed, read_seed);
  const std::string_view origin = fields.one_of({"file", "text"});
  if (origin.empty()) throw InputError(node.place, "'eisenscript' needs 'file' or 'text'");
  const Node& given = fields.need(origin);
  EisenScript script;
  if (origin == "file") {
    script = parse_script(inputs.text_file(given), seed);
    script.code.name = inputs.resolve(given).stem().string();
  } else {
    const auto source = std::make_shared<const Source>(Source{"", std::string(text_of(given, "a script"))});
    script = parsed_text(given, [&] { return parse_script(source, seed); });
  }
  fields.read("maxdepth", script.max_depth, [](const Node& n) {
    return std::min<std::int64_t>(read_count(n, 1, limits::kMagnitude), 1'000'000'000);
  });
  fields.read("maxobjects", script.max_objects, read_most_objects);
  return script;
}

}  // namespace

Object read_grammar_object(Fields& fields, Inputs& inputs) {
  const bool is_lsystem = fields.has("lsystem");
  const Node& node = fields.need(is_lsystem ? "lsystem" : "eisenscript");
  Object object{.place = node.place};
  std::optional<Vary> vary;
  fields.read("vary", vary, read_vary);
  if (vary && *vary == Vary{.seed = vary->seed}) vary.reset();
  if (is_lsystem) {
    LSystem& system = object.fractal.emplace<LSystem>(read_lsystem(node, inputs, object));
    fields.read("depth", system.depth,
                [](const Node& depth) { return read_depth(depth, limits::kRewritings); });
    if (vary && !system.uses({Command::kSave}))
      fields.refuse("vary", "on an L-system with no branch in brackets");
  } else {
    fields.refuse("depth", "on a script; set 'maxdepth' beside its 'file' or 'text'");
    object.fractal = read_script(node, inputs);
  }
  Grammar& grammar = *object.fractal.grammar();
  grammar.vary = vary;
  object.spec = {.primitive = is_lsystem ? Shape::kBranch : Shape::kCube, .mesh = grammar.mesh};
  return object;
}

void fit_grammar_to(Object& object) {
  Grammar& grammar = *object.fractal.grammar();
  if (object.spec.scatter) grammar.copies = static_cast<size_t>(object.spec.scatter->count);
  if (auto* script = std::get_if<EisenScript>(&object.fractal))
    script->has_own_colors = object.palette.empty();
  auto* const system = std::get_if<LSystem>(&object.fractal);
  if (!system) return;
  if (!object.palette.empty()) system->colors = object.spec.coloring.entries.size();
  // A plant stands on its root, even if its branches hang lower.
  if (object.spec.scatter && !object.spec.foot && system->first_frame == Mat3() &&
      system->uses({Command::kSave}))
    object.spec.foot = Vec3(0);
}

void take_script_setting(const Fields& scene_fields, Scene& scene) {
  const auto* const script =
      scene.objects.size() == 1 ? std::get_if<EisenScript>(&scene.objects[0].fractal) : nullptr;
  if (!script || scene.objects[0].spec.scatter) return;
  if (!scene_fields.has("background") && !scene_fields.has("sky")) scene.background = script->background;
  if (!script->camera || scene_fields.has("camera")) return;
  const auto& [shift, turn, pivot, scale, fov] = *script->camera;
  const Affine from_eye =
      scene.objects[0].spec.transform * inverse(Affine{turn * scale, shift} * translation(-pivot));
  const Vec3 right = column(from_eye.linear, 0).normalized(), up = column(from_eye.linear, 1).normalized(),
             back = column(from_eye.linear, 2).normalized();
  scene.camera = {.position = from_eye.offset,
                  .look_at = from_eye({0, 0, -std::max(std::abs(shift.z), 1.0)}),
                  .up = up,
                  .fov = fov};
  // Its camera may be any way up, so the usual ground and daylight would not suit it.
  if (scene.lights || scene.sky) return;
  scene.lights = {SunLight{(up - right * 0.7 + back * 0.9).normalized(), Color(0.85f, 0.8f, 0.72f), 4},
                  AmbientLight{Color(0.36f, 0.39f, 0.45f)}};
}

}  // namespace frond::yaml
