#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/sections.h"

namespace frond::yaml {
namespace {

constexpr std::array<Color, 7> kDefaultPalette{{{0.75f, 0.2f, 0.08f},
                                                {0.85f, 0.55f, 0.08f},
                                                {0.2f, 0.48f, 0.12f},
                                                {0.05f, 0.4f, 0.45f},
                                                {0.1f, 0.2f, 0.6f},
                                                {0.42f, 0.14f, 0.48f},
                                                {0.78f, 0.7f, 0.55f}}};

Fields material_fields(const Node& node) {
  return {node, "'material'", {"color", "specular", "roughness", "metal", "translucency"}};
}

double read_amount(const Node& node) {
  if (const std::optional<bool> flag = as_flag(node)) return *flag ? 1 : 0;
  return read_fraction(node);
}

// All but the colour.
Material read_finish(Fields& fields) {
  Material material;
  fields.read("specular", material.specular, read_amount);
  fields.read("metal", material.metal, read_amount);
  if (!fields.has("specular") && !fields.has("metal"))
    fields.refuse("roughness", "without 'specular' or 'metal'");
  fields.read("roughness", material.roughness, read_fraction);
  fields.read("translucency", material.translucency, read_fraction);
  return material;
}

size_t count_addresses(size_t maps, size_t length, const Place& place) {
  enforce(limits::kAddressLength, static_cast<double>(length), place);
  const double count = std::round(std::pow(maps, length));
  enforce(limits::kAddresses, count, place);
  return static_cast<size_t>(count);
}

void color_by_palette(const Node& node, Fields& fields, Object& object) {
  object.palette.assign(kDefaultPalette.begin(), kDefaultPalette.end());
  fields.read("palette", object.palette, read_palette);
  const Node* const length = fields.take("length");
  Coloring& coloring = object.form.coloring;
  coloring.length = length ? static_cast<int>(read_count(*length, 1, limits::kAddressLength)) : 1;
  coloring.entries.resize(count_addresses(object.form.code.maps.size(), static_cast<size_t>(coloring.length),
                                          (length ? *length : node).place));
  for (size_t i = 0; i < coloring.entries.size(); ++i) {
    coloring.entries[i] = static_cast<std::uint16_t>(i % object.palette.size());
  }
  fields.refuse_unread("without 'table'");
}

// "2 3" or "2.3", or "23" where no map has two digits. The letters count from 0.
std::vector<size_t> parse_address(const Member& member, size_t maps) {
  const std::string& key = member.key;
  std::vector<size_t> letters;
  for (size_t at = 0; at < key.size();) {
    const size_t end = maps <= 9 ? at + 1 : std::min(key.find_first_of(". ", at), key.size());
    const std::string word = key.substr(at, end - at);
    const double number = is_digits(word) ? parse_number(word).value_or(0) : 0;
    if (number < 1 || number > static_cast<double>(maps)) {
      throw InputError(member.place,
                       fmt::format("expected an address of maps from 1 to {}, such as \"1\" or \"1 1\", "
                                   "found {}",
                                   maps, quoted_text(key)));
    }
    letters.push_back(static_cast<size_t>(number) - 1);
    at = key.find_first_not_of(". ", end);
  }
  if (letters.empty()) throw InputError(member.place, "an address cannot be empty; use 'default'");
  return letters;
}

void color_by_table(const Node& table, Fields& fields, Object& object) {
  if (table.members.empty()) expected(table, "a mapping from addresses to colours");
  enforce(limits::kColors, static_cast<double>(table.members.size()), table.place);
  const size_t maps = object.form.code.maps.size();
  object.palette.push_back(object.material.color);
  fields.read("default", object.palette[0], read_surface_color);
  fields.refuse_unread("beside 'table'");

  // In this order an address comes before the longer ones that start with it, which paint over it.
  std::map<std::vector<size_t>, size_t> entry_of;
  size_t length = 0;
  for (const Member& member : table.members) {
    const std::vector<size_t> address = parse_address(member, maps);
    count_addresses(maps, address.size(), member.place);
    length = std::max(length, address.size());
    if (!entry_of.emplace(address, object.palette.size()).second) {
      throw InputError(member.place, "duplicate key: the table already has this address");
    }
    object.palette.push_back(read_surface_color(*member.value));
  }
  Coloring& coloring = object.form.coloring;
  coloring = {static_cast<int>(length),
              std::vector<std::uint16_t>(count_addresses(maps, length, table.place))};
  for (const auto& [address, entry] : entry_of) {
    size_t index = 0;
    for (const size_t letter : address) index = index * maps + letter;
    const size_t run = count_addresses(maps, length - address.size(), table.place);
    std::fill_n(&coloring.entries[index * run], run, static_cast<std::uint16_t>(entry));
  }
}

void read_leaf_color(const Node& node, Object& object) {
  if (node.kind != Kind::kMapping) {
    object.palette.push_back(read_surface_color(node));
    return;
  }
  Fields fields(node, "a colour by address", {"by", "length", "palette", "table", "default"});
  read_choice(fields.need("by"), {"address"});
  if (const Node* table = fields.take("table")) {
    color_by_table(*table, fields, object);
  } else {
    color_by_palette(node, fields, object);
  }
}

}  // namespace

Material read_material(const Node& node, const Color& default_color) {
  Fields fields = material_fields(node);
  Material material = read_finish(fields);
  material.color = default_color;
  fields.read("color", material.color, read_surface_color);
  return material;
}

void read_leaf_material(const Node& node, Object& object) {
  Fields fields = material_fields(node);
  object.material = read_finish(fields);
  if (const Node* color = fields.take("color")) {
    read_leaf_color(*color, object);
    object.material.color = object.palette[0];
  }
}

}  // namespace frond::yaml
