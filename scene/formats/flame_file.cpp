#include "scene/formats/flame_file.h"

#include <fmt/format.h>

#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

FlameCamera read_flame_camera(const XmlTag& tag) {
  FlameCamera camera;
  if (const XmlAttribute* size = tag.find("size")) {
    const std::vector<double> sides = flame_numbers(*size, 2);
    camera.width = std::floor(sides[0]);
    camera.height = std::floor(sides[1]);
    if (std::min(sides[0], sides[1]) < 1)
      throw FlameError{size->value, "a side of 'size' must be at least 1"};
  }
  if (const XmlAttribute* center = tag.find("center")) {
    const std::vector<double> place = flame_numbers(*center, 2);
    camera.center = {place[0], place[1]};
  }
  read_flame_number(tag, "scale", camera.scale, 1e-15);
  read_flame_number(tag, "zoom", camera.zoom, -40, 40);
  read_flame_number(tag, "rotate", camera.rotate);
  read_flame_number(tag, "cam_pitch", camera.pitch);
  read_flame_number(tag, "cam_yaw", camera.yaw);
  for (const char* name : {"cam_persp", "cam_perspective"}) read_flame_number(tag, name, camera.perspective);
  read_flame_number(tag, "cam_zpos", camera.z);
  read_flame_number(tag, "cam_dof", camera.blur);
  return camera;
}

FlameTone read_flame_tone(const XmlTag& tag) {
  FlameTone tone;
  double supersample = 1;
  for (const char* name : {"oversample", "supersample"}) read_flame_number(tag, name, supersample, 1, 16);
  tone.supersample = static_cast<int>(supersample);
  read_flame_number(tag, "filter", tone.filter, 0, 16);
  for (const char* name : {"estimator", "estimator_radius"})
    read_flame_number(tag, name, tone.estimator_radius, 0, 100);
  read_flame_number(tag, "estimator_minimum", tone.estimator_minimum, 0, 100);
  read_flame_number(tag, "estimator_curve", tone.estimator_curve, 0, 100);
  read_flame_number(tag, "brightness", tone.brightness, 0);
  read_flame_number(tag, "gamma", tone.gamma, 0.01, 1000);
  read_flame_number(tag, "gamma_threshold", tone.gamma_threshold, 0);
  read_flame_number(tag, "vibrancy", tone.vibrancy, -100, 100);
  read_flame_number(tag, "highlight_power", tone.highlight_power);
  if (const XmlAttribute* background = tag.find("background")) {
    const std::vector<double> c = flame_numbers(*background, 3);
    tone.background = Color(Vec3(c[0], c[1], c[2]));
  }
  return tone;
}

// A curve is a list of points, on the diagonal if it changes nothing. In `curves` each also has a weight.
bool bends_colors(const XmlAttribute& curve) {
  const std::vector<double> numbers = flame_numbers(curve, 0);
  for (size_t i = 0; i + 1 < numbers.size(); i += curve.name == "curves" ? 3 : 2) {
    if (std::abs(numbers[i] - numbers[i + 1]) > 1e-3) return true;
  }
  return false;
}

void note_what_is_left_out(const XmlTag& tag, Flame& flame) {
  for (const char* name : {"curves", "overall_curve", "red_curve", "green_curve", "blue_curve"}) {
    if (const XmlAttribute* curve = tag.find(name); curve && bends_colors(*curve))
      flame.notes.emplace_back("its colour curves are not applied");
  }
  for (const char* name : {"logscale_k2", "blur_curve", "cam_roll", "cam_bank"}) {
    const XmlAttribute* attribute = tag.find(name);
    if (attribute && parse_number(attribute->value) != 0.0)
      flame.notes.push_back(fmt::format("'{}' is not applied", name));
  }
  if (const XmlAttribute* shape = tag.find("filter_shape"); shape && shape->value != "gaussian")
    flame.notes.push_back("a Gaussian stands in for the filter " + quoted_text(shape->value));
}

void settle_depth(const XmlTag& tag, Flame& flame) {
  double carries_z = 0;
  read_flame_number(tag, "new_linear", carries_z);
  flame.has_depth = carries_z != 0 || tag.find("cam_pitch") || tag.find("cam_zpos");
  const auto settle = [&](FlameMap& map) {
    map.xform.carries_z = carries_z != 0;
    for (const Variation& variation : map.xform.variations) {
      const VariationKind& kind = *variation.kind;
      flame.has_depth = flame.has_depth || (kind.implies_depth() && kind.name != "linear3D");
    }
  };
  std::ranges::for_each(flame.maps, settle);
  if (flame.final_map) settle(*flame.final_map);
}

void check_weights(const XmlTag& tag, const Flame& flame) {
  if (std::ssize(flame.maps) > limits::kMaps.most)
    throw FlameError{tag.name, fmt::format("the limit on {} is {}", limits::kMaps.name, limits::kMaps.most)};
  if (std::ranges::none_of(flame.maps, [](const FlameMap& map) { return map.weight > 0; }))
    throw FlameError{tag.name, "this flame has no map with a weight"};
  for (size_t last = 0; last < flame.maps.size(); ++last) {
    const std::vector<double>& chaos = flame.maps[last].chaos;
    bool leads_on = flame.maps[last].weight == 0;
    for (size_t next = 0; next < flame.maps.size(); ++next)
      leads_on = leads_on || (flame.maps[next].weight > 0 && (next >= chaos.size() || chaos[next] > 0));
    if (!leads_on)
      throw FlameError{tag.name, fmt::format("by its 'chaos', no map can follow map {}", last + 1)};
  }
}

// `tags` starts with the <flame>.
void read_flame(std::span<const XmlTag> tags, Flame& flame) {
  const XmlTag& head = tags.front();
  std::set<std::string> lacking;
  std::string_view first_lacking;
  bool has_palette = false;
  flame.palette.fill(Color(0));
  for (const XmlTag& tag : tags) {
    if (!tag.broken.empty()) throw FlameError{tag.broken, "expected NAME=\"VALUE\", or the end of the tag"};
    if (std::ssize(flame.maps) > limits::kMaps.most) break;
    const XmlAttribute* enabled = tag.find("enabled");
    if (tag.name == "xform") {
      flame.maps.push_back(read_flame_map(tag, flame, lacking));
    } else if (tag.name == "finalxform" && !(enabled && enabled->value == "0")) {
      flame.final_map = read_flame_map(tag, flame, lacking);
    } else if (tag.name == "symmetry") {
      for (FlameMap& map : symmetry_maps(tag)) flame.maps.push_back(std::move(map));
    } else if (tag.name == "color" || tag.name == "colors" || tag.name == "palette") {
      read_flame_colors(tag, flame.palette);
      has_palette = true;
    }
    if (first_lacking.empty() && !lacking.empty()) first_lacking = tag.name;
  }
  if (!lacking.empty())
    throw FlameError{first_lacking, fmt::format("Frond lacks the variation{} {}",
                                                lacking.size() > 1 ? "s" : "", fmt::join(lacking, ", "))};
  if (tags.back().name != "/flame") throw FlameError{head.name, "this flame has no closing </flame>"};
  check_weights(head, flame);
  if (!has_palette && !head.find("palette")) throw FlameError{head.name, "this flame has no palette"};
  if (!has_palette) flame.palette = numbered_palette(head);

  const XmlAttribute* mode = head.find("palette_mode");
  flame.blends_palette = mode && mode->value == "linear";
  read_flame_number(head, "quality", flame.quality, 0);
  flame.camera = read_flame_camera(head);
  flame.tone = read_flame_tone(head);
  double solo = -1;
  read_flame_number(head, "soloxform", solo);
  for (size_t i = 0; solo >= 0 && i < flame.maps.size(); ++i)
    flame.maps[i].opacity = static_cast<double>(i) == solo ? 1 : 0;
  settle_depth(head, flame);
  note_what_is_left_out(head, flame);
  const std::set<std::string> distinct(flame.notes.begin(), flame.notes.end());
  flame.notes.assign(distinct.begin(), distinct.end());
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
    if (tag.name == "flame") finish();
    // <edit> holds the flame's ancestry, which may be long.
    if ((tags.empty() && tag.name != "flame") || tag.name.ends_with("edit")) continue;
    tags.push_back(tag);
    if (tag.name == "/flame" || std::ssize(tags) > limits::kValues.most) finish();
  }
  finish();
  if (entries.empty())
    throw InputError({source},
                     trimmed(source->text).empty() ? "the file is empty" : "the file has no <flame>");
  return entries;
}

const FlameEntry& find_flame(std::span<const FlameEntry> entries, const std::optional<std::string>& name,
                             const Place& asked_at) {
  const auto found = std::ranges::find_if(entries, [&](const FlameEntry& entry) {
    return name ? lowercase(entry.name) == lowercase(trimmed(*name)) : !entry.problem;
  });
  if (found == entries.end() && name) {
    std::vector<std::string_view> names;
    for (const FlameEntry& entry : entries) names.emplace_back(entry.name);
    const std::string advice = suggestion(*name, names);
    throw InputError(
        asked_at, fmt::format("{} has no flame {}{}", entries.front().place.source->name, quoted_text(*name),
                              advice.empty() ? "; `render ifs list FILE` shows its flames" : advice));
  }
  const FlameEntry& entry = found == entries.end() ? entries.front() : *found;
  if (entry.problem) throw InputError(*entry.problem);
  return entry;
}

}  // namespace frond
