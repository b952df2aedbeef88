#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

constexpr Color kDeepWater(0.01f, 0.025f, 0.03f);

// The mapping of a part that can be switched: an empty one for `true`, and null for `none` or `false`.
NodePtr switched(const Node& node) {
  if (is_word(node, "none") || as_flag(node) == false) return nullptr;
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

std::optional<Water> read_water(const Node& node) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'water'", {"ripples", "size"});
  Water water;
  fields.read("ripples", water.ripples, read_fraction);
  fields.read("size", water.size, read_positive);
  return water;
}

void read_pattern(const Node& node, Ground& ground) {
  Fields fields(node, ground.pattern == Pattern::kChecker ? "'checker'" : "'patches'", {"colors", "size"});
  ground.colors = read_palette(fields.need("colors"));
  fields.read("size", ground.size, read_positive);
}

}  // namespace

std::optional<Sky> read_sky(const Node& node, Inputs& inputs) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'sky'", {"zenith", "horizon", "intensity", "glow", "clouds", "image", "rotate"});
  Sky sky{.place = node.place};
  fields.read("intensity", sky.intensity, read_non_negative);
  fields.read("rotate", sky.rotate, read_number);
  if (const Node* image = fields.take("image")) {
    fields.refuse_unread("beside 'image'");
    sky.image = inputs.image_file(*image);
    sky.place = image->place;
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

std::optional<Ground> read_ground(const Node& node) {
  const NodePtr mapping = switched(node);
  if (!mapping) return std::nullopt;
  Fields fields(*mapping, "'ground'", {"height", "material", "checker", "patches", "water"});
  Ground ground;
  fields.read("height", ground.height, read_number);
  fields.read("water", ground.water, read_water);
  if (ground.water) ground.material.color = kDeepWater;
  const Node* const material = fields.take("material");
  if (material) ground.material = read_material(*material, ground.material.color);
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
