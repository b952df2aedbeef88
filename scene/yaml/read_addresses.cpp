// Colours that follow the address of a leaf.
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

size_t count_addresses(size_t maps, size_t length, const Place& place) {
  enforce(limits::kAddressLength, static_cast<double>(length), place);
  const double count = std::round(std::pow(maps, length));
  enforce(limits::kAddresses, count, place);
  return static_cast<size_t>(count);
}

std::vector<Color> read_stops(Fields& fields, ColorReader read) {
  const Node* const palette = fields.take("palette");
  if (!palette) return {kDefaultPalette.begin(), kDefaultPalette.end()};
  return read_palette(*palette, read);
}

AddressColors color_by_palette(const Node& node, Fields& fields, size_t maps, ColorReader read) {
  AddressColors colors{read_stops(fields, read)};
  const Node* const length = fields.take("length");
  Coloring& coloring = colors.coloring;
  coloring.length = length ? static_cast<int>(read_count(*length, 1, limits::kAddressLength)) : 1;
  coloring.entries.resize(
      count_addresses(maps, static_cast<size_t>(coloring.length), (length ? *length : node).place));
  for (size_t i = 0; i < coloring.entries.size(); ++i) {
    coloring.entries[i] = static_cast<std::uint16_t>(i % colors.palette.size());
  }
  fields.refuse_unread("without 'table'");
  return colors;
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

AddressColors color_by_table(const Node& table, Fields& fields, size_t maps, ColorReader read,
                             const Color& rest) {
  if (table.members.empty()) expected(table, "a mapping from addresses to colours");
  enforce(limits::kColors, static_cast<double>(table.members.size()), table.place);
  AddressColors colors{{rest}};
  fields.read("default", colors.palette[0], read);
  fields.refuse_unread("beside 'table'");

  // In this order an address comes before the longer ones that start with it, which override it.
  std::map<std::vector<size_t>, size_t> entry_of;
  size_t length = 0;
  for (const Member& member : table.members) {
    const std::vector<size_t> address = parse_address(member, maps);
    count_addresses(maps, address.size(), member.place);
    length = std::max(length, address.size());
    if (!entry_of.emplace(address, colors.palette.size()).second) {
      throw InputError(member.place, "duplicate key: the table already has this address");
    }
    colors.palette.push_back(read(*member.value));
  }
  Coloring& coloring = colors.coloring;
  coloring = {static_cast<int>(length),
              std::vector<std::uint16_t>(count_addresses(maps, length, table.place))};
  for (const auto& [address, entry] : entry_of) {
    size_t index = 0;
    for (const size_t letter : address) index = index * maps + letter;
    const size_t run = count_addresses(maps, length - address.size(), table.place);
    std::fill_n(&coloring.entries[index * run], run, static_cast<std::uint16_t>(entry));
  }
  return colors;
}

// Colours by size or index run through the palette as a gradient. Those by sphere take its colours in turn.
AddressColors color_by_kind(ColorBy by, Fields& fields, const Traits& traits, ColorReader read) {
  const bool applies = by == ColorBy::kIndex ? !traits.palette.empty() : traits.spheres > 0;
  if (!applies)
    throw InputError(fields.need("by").place, by == ColorBy::kIndex ? "only a flame has an index"
                                                                    : "this needs a group with 'spheres'");
  const std::vector<Color> stops =
      by == ColorBy::kIndex && !fields.has("palette") ? traits.palette : read_stops(fields, read);
  AddressColors colors{by == ColorBy::kSphere ? std::vector<Color>() : gradient_through(stops, kFlameShades)};
  for (size_t i = 0; i < traits.spheres && by == ColorBy::kSphere; ++i)
    colors.palette.push_back(stops[i % stops.size()]);
  colors.coloring = gradient_coloring(by, colors.palette.size());
  if (by == ColorBy::kSize)
    fields.read("length", colors.coloring.length,
                [](const Node& node) { return read_count(node, 1, limits::kDepth); });
  fields.refuse_unread("with this 'by'");
  return colors;
}

AddressColors color_by_orbit(Fields& fields, const Traits& traits, ColorReader read) {
  read_choice(fields.need("by"), {"orbit"});
  AddressColors colors{
      fields.has("palette") ? gradient_through(read_stops(fields, read), kOrbitShades) : traits.palette,
      gradient_coloring(ColorBy::kOrbit, kOrbitShades)};
  fields.read("repeat", colors.coloring.length,
              [](const Node& node) { return read_count(node, 1, limits::kRepeats); });
  fields.refuse_unread("with this 'by'");
  return colors;
}

// An L-system's turtle counts through the palette.
AddressColors color_by_turtle(const Node& node, Fields& fields, const Fractal& fractal, ColorReader read) {
  if (!std::holds_alternative<LSystem>(fractal))
    expected(node, "one colour", "; a script gives its solids their colours itself");
  if (const Node* by = fields.take("by")) read_choice(*by, {"index", "address"});
  const std::vector<Color> palette =
      fields.has("palette") ? read_stops(fields, read) : fractal.traits().palette;
  fields.refuse_unread("on an L-system");
  return {palette, gradient_coloring(ColorBy::kIndex, palette.size())};
}

}  // namespace

AddressColors read_address_colors(const Node& node, const Fractal& fractal, ColorReader read,
                                  const Color& rest) {
  if (node.kind != Kind::kMapping) return {{read(node)}};
  Fields fields(node, "a colour by address", {"by", "length", "palette", "table", "default", "repeat"});
  if (fractal.grammar()) return color_by_turtle(node, fields, fractal, read);
  if (const Traits traits = fractal.traits(); traits.has_orbits) return color_by_orbit(fields, traits, read);
  const auto by =
      read_enum<ColorBy>(fields.need("by"), {"address", "size", "sphere", "index", "leaf", "orbit"});
  if (by == ColorBy::kOrbit) throw InputError(fields.need("by").place, "only an 'escape' solid has orbits");
  if (by == ColorBy::kLeaf) {
    const std::vector<Color> palette = read_palette(fields.need("palette"), read);
    fields.refuse_unread("with this 'by'");
    return {palette, gradient_coloring(by, palette.size())};
  }
  if (by != ColorBy::kAddress) return color_by_kind(by, fields, fractal.traits(), read);
  if (!fractal.traits().palette.empty())
    throw InputError(fields.need("by").place, "a flame is coloured 'by: index', and has no addresses");
  const size_t maps = fractal.code().maps.size();
  if (maps == 0) throw InputError(fields.need("by").place, "a plain shape has no addresses");
  const Node* const table = fields.take("table");
  return table ? color_by_table(*table, fields, maps, read, rest)
               : color_by_palette(node, fields, maps, read);
}

}  // namespace frond::yaml
