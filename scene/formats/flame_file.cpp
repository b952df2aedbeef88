#include "scene/formats/flame_file.h"

#include <fmt/format.h>

#include "scene/base/text.h"
#include "scene/formats/entries.h"
#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

bool opens_flame(std::string_view tag) { return tag == "flame" || tag == "jwf-flame"; }
bool closes_flame(std::string_view tag) { return tag.starts_with('/') && opens_flame(tag.substr(1)); }

void check_weights(const XmlTag& tag, std::span<const FlameMap> maps) {
  if (std::ranges::none_of(maps, [](const FlameMap& map) { return map.weight > 0; }))
    throw FlameError{
        tag.name, fmt::format("this {} has no map with a weight", tag.name == "layer" ? "layer" : "flame")};
  for (size_t last = 0; last < maps.size(); ++last) {
    const std::vector<double>& chaos = maps[last].chaos;
    bool leads_on = maps[last].weight == 0;
    for (size_t next = 0; next < maps.size(); ++next)
      leads_on = leads_on || (maps[next].weight > 0 && (next >= chaos.size() || chaos[next] > 0));
    if (!leads_on)
      throw FlameError{tag.name, fmt::format("by its 'chaos', no map can follow map {}", last + 1)};
  }
}

// `tags` starts with the <layer>, or with the <flame> if that holds the maps itself.
void read_flame_layer(std::span<const XmlTag> tags, FlameReading& reading) {
  Flame& flame = reading.flame;
  const XmlTag& head = tags.front();
  const size_t first_map = flame.maps.size(), palette = flame.palettes.size();
  flame.layers.push_back({first_map});
  flame.palettes.push_back(read_flame_palette(tags));
  enforce_on_flame(limits::kFlameLayers, static_cast<double>(flame.layers.size()), head.name);
  for (const XmlTag& tag : tags.subspan(1)) {
    constexpr std::string_view kReadElsewhereOrIdle[] = {"color", "colors", "palette", "motion",
                                                         "flame_motion"};
    if (tag.name == "xform") {
      flame.maps.push_back(read_flame_map(tag, static_cast<int>(palette), reading));
    } else if (tag.name == "finalxform") {
      if (flame_word(tag, "enabled") != "0")
        flame.layers.back().final_maps.push_back(read_flame_map(tag, static_cast<int>(palette), reading));
    } else if (tag.name == "symmetry") {
      for (FlameMap& map : symmetry_maps(tag, static_cast<int>(palette)))
        flame.maps.push_back(std::move(map));
    } else if (!tag.name.starts_with('/') && std::ranges::count(kReadElsewhereOrIdle, tag.name) == 0) {
      reading.unapplied.insert('<' + xml_text(tag.name) + '>');
    }
    const size_t maps = std::max(flame.maps.size(), flame.layers.back().final_maps.size());
    enforce_on_flame(limits::kMaps, static_cast<double>(maps), head.name);
    enforce_on_flame(limits::kFlamePalettes, static_cast<double>(flame.palettes.size()), head.name);
  }
  const std::span<FlameMap> maps = std::span(flame.maps).subspan(first_map);
  check_weights(head, maps);
  flame.blends_palette = flame_word(head, "smooth_gradient") == "1" || flame.blends_palette;
  if (head.name != "layer") return;

  // Weights that sum to 1 in every layer give the layers equal shares of the points.
  double total = 0;
  for (const FlameMap& map : maps) total += map.weight;
  for (FlameMap& map : maps) {
    map.weight /= total;
    map.layer = flame.layers.size() - 1;
  }
  // A layer's weight brightens its colours, and its density thins out its points.
  const auto weight = static_cast<float>(flame_number_or(head, "weight", 1, 0));
  const auto density = static_cast<float>(std::min(flame_number_or(head, "density", 1, 0), 1.0));
  for (FlamePalette& own : std::span(flame.palettes).subspan(palette)) {
    for (FlameColor& color : own) color *= FlameColor(weight, weight, weight, 1) * density;
  }
  note_unread_settings(head, reading);
}

void read_flame_layers(std::span<const XmlTag> tags, FlameReading& reading) {
  const auto is_layer = [](const XmlTag& tag) { return tag.name == "layer"; };
  const auto is_map = [](const XmlTag& tag) { return tag.name.ends_with("xform"); };
  auto next = std::ranges::find_if(tags, is_layer);
  if (next == tags.end()) return read_flame_layer(tags, reading);
  if (const auto stray = std::find_if(tags.begin(), next, is_map); stray != next)
    throw FlameError{stray->name, "this map is in none of the flame's layers"};
  while (next != tags.end()) {
    const std::span<const XmlTag> layer(next, std::find_if(next + 1, tags.end(), is_layer));
    if (flame_word(*next, "visible") != "0" && std::ranges::any_of(layer, is_map))
      read_flame_layer(layer, reading);
    next += std::ssize(layer);
  }
  if (reading.flame.layers.empty())
    throw FlameError{tags[0].name, "this flame has no visible layer with a map"};
}

// `tags` starts with the <flame>.
void read_flame(std::span<const XmlTag> tags, Flame& flame) {
  const XmlTag& head = tags.front();
  for (const XmlTag& tag : tags) {
    if (!tag.broken.empty()) throw FlameError{tag.broken, "expected NAME=\"VALUE\", or the end of the tag"};
  }
  if (!closes_flame(tags.back().name))
    throw FlameError{head.name, fmt::format("this flame has no closing </{}>", head.name)};

  FlameReading reading{flame};
  // JWildfire's first versions did not write their name, but no other program writes `cam_zoom`.
  reading.is_jwildfire = head.name == "jwf-flame" || head.find("cam_zoom") ||
                         flame_word(head, "version").starts_with("JWildfire");
  reading.carries_z = flame_number_or(head, "new_linear", flame_number_or(head, "preserve_z", 0)) != 0;
  flame.has_depth = reading.carries_z || head.find("cam_pitch") || head.find("cam_zpos");
  flame.blends_palette = flame_word(head, "palette_mode") == "linear";
  read_flame_layers(tags, reading);
  if (const std::set<std::string>& lacking = reading.lacking; !lacking.empty())
    throw FlameError{reading.first_lacking,
                     fmt::format("Frond lacks the variation{} {}", lacking.size() > 1 ? "s" : "",
                                 fmt::join(lacking, ", "))};

  read_flame_number(head, "quality", flame.quality, 0);
  read_flame_view(head, reading);
  const double solo = flame_number_or(head, "soloxform", -1);
  for (size_t i = 0; solo >= 0 && i < flame.maps.size(); ++i) {
    if (static_cast<double>(i) != solo) flame.maps[i].opacity = 0;
  }
  note_unread_settings(head, reading);
  if (const std::set<std::string>& names = reading.unapplied; !names.empty())
    flame.notes.push_back(
        fmt::format("'{}' {} not applied", fmt::join(names, "', '"), names.size() > 1 ? "are" : "is"));
}

FlameEntry flame_entry(std::span<const XmlTag> tags, const std::string& unnamed, PlaceFinder& place_of) {
  const XmlAttribute* name = tags.front().find("name");
  FlameEntry entry{name ? xml_text(name->value) : "", place_of(tags.front().name)};
  if (entry.name.empty()) entry.name = unnamed;
  entry.flame.name = entry.name;
  try {
    read_flame(tags, entry.flame);
  } catch (const FlameError& error) {
    entry.problem = InputError(place_of(error.where), error.cause);
  }
  return entry;
}

}  // namespace

bool is_flame_file(const std::filesystem::path& file) {
  const std::string extension = extension_of(file);
  return extension == ".flame" || extension == ".flam3";
}

std::vector<FlameEntry> parse_flames(std::string_view bytes, const std::string& file_name) {
  enforce(limits::kFlameFileBytes, static_cast<double>(bytes.size()));
  const auto source = decode_text(bytes, file_name, LegacyBytes::kLatin1);
  const std::string stem = xml_text(std::filesystem::path(file_name).stem().string());
  PlaceFinder place_of(source);
  std::vector<FlameEntry> entries;
  std::vector<XmlTag> tags;
  const auto finish = [&] {
    if (tags.empty()) return;
    entries.push_back(
        flame_entry(tags, entries.empty() ? stem : fmt::format("{}-{}", stem, entries.size() + 1), place_of));
    enforce(limits::kFlames, static_cast<double>(entries.size()), entries.back().place);
    tags.clear();
  };
  std::string_view rest = source->text;
  for (XmlTag tag; take_tag(rest, tag);) {
    if (opens_flame(tag.name)) finish();
    // <edit> holds the flame's ancestry, which may be long.
    if ((tags.empty() && !opens_flame(tag.name)) || tag.name.ends_with("edit")) continue;
    tags.push_back(tag);
    if (closes_flame(tag.name) || std::ssize(tags) > limits::kValues.most) finish();
  }
  finish();
  if (entries.empty())
    throw InputError({source},
                     trimmed(source->text).empty() ? "the file is empty" : "the file has no <flame>");
  return entries;
}

const FlameEntry& find_flame(std::span<const FlameEntry> entries, const std::optional<std::string>& name,
                             const Place& asked_at) {
  return choose_entry(entries, name, asked_at, "flame", "flames");
}

}  // namespace frond
