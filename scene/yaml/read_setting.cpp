#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

// The mapping of a part that can be switched: an empty one for `true`, and null for `none` or `false`.
NodePtr switched(const Node& node) {
  if (is_switched_off(node)) return nullptr;
  if (as_flag(node)) return make_mapping({}, node.place);
  if (node.kind != Kind::kMapping) expected(node, "a mapping, true or none");
  return std::make_shared<const Node>(node);
}

std::optional<Clouds> read_clouds(const Node& node) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'clouds'", {"cover", "scale", "seed"});
  Clouds clouds;
  fields.read("cover", clouds.cover, read_fraction);
  fields.read("scale", clouds.scale, read_positive);
  fields.read("seed", clouds.seed, read_seed);
  return clouds;
}

std::optional<Water> read_water(const Node& node, bool has_terrain) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'water'", {"ripples", "size", "level", "color"});
  Water water;
  fields.read("ripples", water.ripples, read_fraction);
  fields.read("size", water.size, read_positive);
  if (!has_terrain)
    fields.refuse_unread(
        "without 'terrain': the ground itself is the water, with its 'height' and 'material'");
  fields.read("level", water.level, read_number);
  fields.read("color", water.color, read_surface_color);
  return water;
}

HeightRange read_height_range(const Node& node) {
  if (is_word(node, "auto")) return {.is_auto = true};
  const std::vector<double> ends = read_numbers(node, {2}, "auto or [low, high]");
  if (ends[0] >= ends[1]) throw InputError(node.place, "expected [low, high], with low less than high");
  return {.ends = {ends[0], ends[1]}};
}

std::optional<Terrain> read_terrain(const Node& node, Inputs& inputs) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'terrain'", {"relief", "size", "roughness", "seed", "image", "range"});
  Terrain terrain;
  fields.read("relief", terrain.relief, read_non_negative);
  fields.read("size", terrain.size, read_positive);
  if (const Node* image = fields.take("image")) {
    fields.read("range", terrain.range, read_height_range);
    fields.refuse_unread("beside 'image'");
    terrain.image = inputs.image_file(*image);
    terrain.place = image->place;
  } else {
    fields.refuse("range", "without 'image'");
  }
  fields.read("roughness", terrain.roughness, read_fraction);
  fields.read("seed", terrain.seed, read_seed);
  terrain.relief = std::max(terrain.relief, 1e-9 * terrain.size);  // so that a sweep may start from a plain
  return terrain;
}

std::optional<Daylight> read_daylight(const Node& node) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'daylight'", {"haze"});
  Daylight daylight;
  fields.read("haze", daylight.haze, [](const Node& value) { return read_between(value, 0, 100); });
  return daylight;
}

void read_pattern(const Node& node, Ground& ground) {
  Fields fields(node, ground.pattern == Pattern::kChecker ? "'checker'" : "'patches'", {"colors", "size"});
  ground.colors = read_palette(fields.need("colors"));
  fields.read("size", ground.size, read_positive);
}

std::optional<MistBanks> read_banks(const Node& node) {
  if (is_switched_off(node)) return std::nullopt;
  Fields fields(node, "'patches'", {"size", "amount"});
  MistBanks banks{read_positive(fields.need("size"))};
  fields.read("amount", banks.amount, read_fraction);
  return banks.amount > 0 ? std::optional(banks) : std::nullopt;
}

Material read_ground_material(const Node& node, Inputs& inputs, const Color& default_color) {
  Material material = read_material(node, inputs, default_color);
  if (material.glass)
    throw InputError(find_member(node, "glass")->place, "the ground cannot be glass; it can be 'water'");
  if (const Member* tint = find_member(node, "tint"))
    throw InputError(tint->place,
                     "'tint' has no effect on the ground, which has no leaves; it can have 'grain'");
  return material;
}

std::vector<GroundPath> read_ground_paths(const Node& node, Inputs& inputs) {
  constexpr Color kEarth(0.25f, 0.17f, 0.09f);
  std::vector<GroundPath> paths;
  for (const Node* item : one_or_list(node, limits::kPaths)) {
    Fields fields(*item, "a path", {"path", "width", "material"});
    paths.push_back({read_route(fields), {kEarth}});
    fields.read("material", paths.back().material,
                [&](const Node& value) { return read_ground_material(value, inputs, kEarth); });
  }
  return paths;
}

}  // namespace

std::optional<Sky> read_sky(const Node& node, Inputs& inputs) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'sky'",
                {"zenith", "horizon", "intensity", "glow", "clouds", "image", "rotate", "daylight"});
  Sky sky{.place = node.place};
  fields.read("intensity", sky.intensity, read_non_negative);
  fields.read("rotate", sky.rotate, read_number);
  if (const Node* image = fields.take("image")) {
    fields.refuse_unread("beside 'image'");
    sky.image = inputs.image_file(*image);
    sky.place = image->place;
  }
  fields.read("daylight", sky.daylight, read_daylight);
  for (const char* key : {"zenith", "horizon", "glow"}) {
    if (sky.daylight) fields.refuse(key, "beside 'daylight'");
  }
  fields.read("zenith", sky.zenith, read_color);
  fields.read("horizon", sky.horizon, read_color);
  fields.read("glow", sky.glow, read_non_negative);
  fields.read("clouds", sky.clouds, read_clouds);
  return sky;
}

std::optional<Fog> read_fog(const Node& node) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'fog'", {"half_distance", "shafts"});
  Fog fog{.half_distance = read_positive(fields.need("half_distance"))};
  fields.read("shafts", fog.shafts, read_fraction);
  return fog;
}

std::optional<Mist> read_mist(const Node& node) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'mist'", {"density", "color", "anisotropy", "top", "fade", "patches"});
  Mist mist{.density = read_non_negative(fields.need("density"))};
  fields.read("color", mist.color, read_surface_color);
  fields.read("anisotropy", mist.anisotropy,
              [](const Node& value) { return read_between(value, -0.99, 0.99); });
  fields.read("top", mist.top, read_number);
  fields.read("fade", mist.fade, read_non_negative);
  fields.read("patches", mist.banks, read_banks);
  return mist;
}

std::optional<Ground> read_ground(const Node& node, Inputs& inputs) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'ground'",
                {"height", "material", "checker", "patches", "water", "terrain", "paths"});
  Ground ground;
  fields.read("height", ground.height, read_number);
  fields.read("terrain", ground.terrain, [&](const Node& value) { return read_terrain(value, inputs); });
  fields.read("water", ground.water,
              [&](const Node& value) { return read_water(value, ground.terrain.has_value()); });
  if (ground.water && !ground.terrain) ground.material.color = ground.water->color;
  const Node* const material = fields.take("material");
  if (material) ground.material = read_ground_material(*material, inputs, ground.material.color);
  if (ground.water && !ground.terrain) fields.refuse("paths", "on a ground that is all water");
  fields.read("paths", ground.paths, [&](const Node& value) { return read_ground_paths(value, inputs); });
  if (const std::string_view pattern = fields.one_of({"checker", "patches"}); !pattern.empty()) {
    if (const Member* color = material ? find_member(*material, "color") : nullptr) {
      throw InputError(color->place,
                       "'color' has no effect on a ground with a pattern, which has its own colours");
    }
    ground.pattern = pattern == "checker" ? Pattern::kChecker : Pattern::kPatches;
    read_pattern(fields.need(pattern), ground);
  }
  return ground;
}

}  // namespace frond::yaml
