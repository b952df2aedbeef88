#include <map>

#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

const Material kFoliage{
    .color = {0.16f, 0.3f, 0.035f}, .specular = 0.5f, .roughness = 0.55f, .translucency = 0.4f, .tint = 0.2f};

Fields material_fields(const Node& node) {
  return {node,
          "'material'",
          {"color", "specular", "roughness", "metal", "translucency", "tint", "emission", "glass", "ior",
           "absorption_distance", "dispersion", "grain", "texture"}};
}

double read_amount(const Node& node) {
  if (const std::optional<bool> flag = as_flag(node)) return *flag ? 1 : 0;
  return read_fraction(node);
}

Glass read_glass(Fields& fields) {
  for (const char* key : {"specular", "metal", "translucency", "tint", "texture"})
    fields.refuse(key, "on glass");
  if (!fields.has("color")) fields.refuse("absorption_distance", "without 'color'");
  Glass glass;
  fields.read("ior", glass.ior, [](const Node& node) { return read_between(node, 1, 4); });
  fields.read("absorption_distance", glass.absorption_distance, read_positive);
  const Node* const dispersion = fields.take("dispersion");
  if (dispersion && !is_word(*dispersion, "none"))
    glass.abbe = static_cast<float>(read_between(*dispersion, 1, 1000));
  return glass;
}

Vec3 read_grain_size(const Node& node) {
  if (node.kind != Kind::kList) return Vec3(read_positive(node));
  const Vec3 size = read_vec3(node);
  for (const NodePtr& item : node.items) read_positive(*item);
  return size;
}

Grain read_grain(const Node& node, bool on_glass) {
  Fields fields(node, "'grain'", {"size", "color", "amount", "bump", "furrows"});
  Grain grain{read_grain_size(fields.need("size"))};
  if (on_glass) {
    for (const char* key : {"color", "amount"}) fields.refuse(key, "on glass, whose colour lies inside it");
    fields.need("bump");
    grain.amount = 0;
  }
  fields.read("color", grain.color, read_surface_color);
  fields.read("amount", grain.amount, read_fraction);
  fields.read("bump", grain.bump, [](const Node& value) { return read_between(value, 0, 4); });
  fields.read("furrows", grain.furrows, read_amount);
  return grain;
}

Texture read_texture_keys(const Node& node, Inputs& inputs) {
  Fields fields(node, "'texture'", {"image", "size"});
  Texture texture{inputs.named_image(fields.need("image"))};
  fields.read("size", texture.size, read_positive);
  return texture;
}

// All but the colour and the emission. `material` holds the defaults, but for glass.
Material read_surface(Fields& fields, Inputs& inputs, Material material) {
  const Node* const glass = fields.take("glass");
  if (glass && read_flag(*glass)) {
    material = {.color = Color(1), .roughness = 0, .glass = read_glass(fields)};
  } else {
    for (const char* key : {"ior", "absorption_distance", "dispersion"})
      fields.refuse(key, "without 'glass'");
    if (material.specular == 0 && !fields.has("specular") && !fields.has("metal"))
      fields.refuse("roughness", "without 'specular' or 'metal', or 'glass'");
  }
  fields.read("specular", material.specular, read_amount);
  fields.read("metal", material.metal, read_amount);
  fields.read("roughness", material.roughness, read_fraction);
  fields.read("translucency", material.translucency, read_fraction);
  fields.read("tint", material.tint, read_fraction);
  fields.read("grain", material.grain,
              [&](const Node& node) { return read_grain(node, material.glass.has_value()); });
  fields.read("texture", material.texture, [&](const Node& node) { return read_texture_keys(node, inputs); });
  if (material.texture) material.color = Color(1);
  return material;
}

// Gives the object one palette entry for each pair of a colour and an emission that some address has.
void combine(const AddressColors& colors, const AddressColors& emissions, const Place& place,
             Object& object) {
  const size_t addresses = std::max(colors.coloring.entries.size(), emissions.coloring.entries.size());
  const auto entry_of = [&](const Coloring& coloring, size_t address) {
    return coloring.entries[address / (addresses / coloring.entries.size())];
  };
  Coloring& coloring = object.spec.coloring;
  coloring = {std::max(colors.coloring.length, emissions.coloring.length), {}, emissions.coloring.by};
  if (colors.coloring.entries.size() > 1 && colors.coloring.by != coloring.by)
    throw InputError(place, "'color' and 'emission' must follow the same thing");
  if (addresses % colors.coloring.entries.size() + addresses % emissions.coloring.entries.size() > 0)
    throw InputError(place, "the palettes of 'color' and 'emission' must be equally long");
  std::map<std::pair<size_t, size_t>, size_t> entries;
  for (size_t address = 0; address < addresses; ++address) {
    const std::pair pair(entry_of(colors.coloring, address), entry_of(emissions.coloring, address));
    const auto [entry, is_new] = entries.try_emplace(pair, entries.size());
    coloring.entries.push_back(static_cast<std::uint16_t>(entry->second));
    if (!is_new) continue;
    enforce(limits::kColors, static_cast<double>(entries.size()), place);
    object.palette.push_back(colors.palette[pair.first]);
    object.emissions.push_back(emissions.palette[pair.second]);
  }
}

void check_by_leaf(const GeometrySpec& spec, const Node& colors) {
  if (spec.coloring.by == ColorBy::kLeaf && !spec.foliage)
    throw InputError(colors.place, "'by: leaf' needs 'foliage'");
}

}  // namespace

Material read_material(const Node& node, Inputs& inputs, const Color& default_color) {
  Fields fields = material_fields(node);
  Material material = read_surface(fields, inputs, {.color = default_color});
  fields.read("color", material.color, read_surface_color);
  fields.read("emission", material.emission, read_color);
  return material;
}

void read_leaf_material(const Node& node, Inputs& inputs, Object& object) {
  Fields fields = material_fields(node);
  const bool is_foliage = object.spec.foliage.has_value();
  const Material usual = !is_foliage ? Material() : fields.has("metal") ? Material{kFoliage.color} : kFoliage;
  Material& material = object.material = read_surface(fields, inputs, usual);
  const Fractal& fractal = object.fractal;
  const Node* const color = fields.take("color");
  const Node* const emission = fields.take("emission");
  const AddressColors colors = color
                                   ? read_address_colors(*color, fractal, read_surface_color, material.color)
                                   : AddressColors{{material.color}};
  material.color = colors.palette[0];
  if (emission && emission->kind == Kind::kMapping) {
    combine(colors, read_address_colors(*emission, fractal, read_color, Color(0)), emission->place, object);
    return check_by_leaf(object.spec, *emission);
  }
  if (emission) material.emission = read_color(*emission);
  if (!color && !material.glass && !is_foliage && !material.texture &&
      !std::holds_alternative<PlainShape>(fractal))
    return;  // it gets the default colours
  object.palette = colors.palette;
  object.spec.coloring = colors.coloring;
  if (color) check_by_leaf(object.spec, *color);
}

}  // namespace frond::yaml
