#include <map>
#include <utility>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

// Six numbers that map the plane of two axes.
Affine read_coefficients(const XmlAttribute* attribute, int u = 0, int v = 1) {
  Affine map;
  if (!attribute) return map;
  const std::vector<double> c = flame_numbers(*attribute, 6);
  map.linear[u][u] = c[0];
  map.linear[v][u] = c[1];
  map.linear[u][v] = c[2];
  map.linear[v][v] = c[3];
  map.offset[u] = c[4];
  map.offset[v] = c[5];
  return map;
}

// JWildfire applies the matrices of the xy, yz and xz planes in turn, and then adds their three offsets.
void add_other_planes(const XmlAttribute* yz, const XmlAttribute* zx, Affine& map, Flame& flame) {
  for (const Affine& plane : {read_coefficients(yz, 1, 2), read_coefficients(zx, 0, 2)}) {
    if (plane == Affine()) continue;
    map = {plane.linear * map.linear, plane.offset + map.offset};
    flame.has_depth = true;
  }
}

// Some programs leave out or shorten the variation's name in those of its parameters.
std::string full_name(std::string_view written) {
  const std::string name = lowercase(written);
  if (name.size() == 4 && (name.starts_with("re_") || name.starts_with("im_"))) return "mobius_" + name;
  return name.starts_with("oscope_") ? "oscilloscope" + name.substr(6) : name;
}

using Attributes = std::map<std::string, const XmlAttribute*>;

// The longest name that `name` starts with, up to a '_', and that passes the test.
template <class Test>
std::string owner_of(const std::string& name, Test test) {
  for (size_t end = name.rfind('_'); end != std::string::npos && end > 0; end = name.rfind('_', end - 1)) {
    if (test(name.substr(0, end))) return name.substr(0, end);
  }
  return "";
}

// JWildfire tells a map's repeats of one variation apart as "julian#1#".
std::optional<Variation> written_variation(std::string_view name) {
  return find_variation(name.ends_with('#') ? name.substr(0, name.find('#')) : name);
}

// Whether JWildfire's NAME_fx_priority puts the variation in the pass that its name does.
bool has_usual_priority(const Variation& variation, const XmlAttribute& priority) {
  const int usual = variation.pass == VariationPass::kPre    ? -1
                    : variation.pass == VariationPass::kPost ? 1
                                                             : 0;
  return flame_numbers(priority, 1)[0] == usual;
}

std::vector<Variation> read_map_variations(const XmlTag& tag, FlameReading& reading) {
  Attributes others;
  std::map<std::string, Variation> used;
  for (const XmlAttribute& attribute : tag.attributes) {
    if (attribute.was_read) continue;
    std::optional<Variation> variation = written_variation(attribute.name);
    if (!variation) {
      others[full_name(attribute.name)] = &attribute;
      continue;
    }
    variation->weight = flame_numbers(attribute, 1)[0];
    if (variation->weight != 0) used[lowercase(attribute.name)] = *variation;
  }
  for (const auto& [name, attribute] : others) {
    // The parameters of a variation that Frond lacks are not listed beside it.
    if (!owner_of(name, [&](const std::string& start) { return others.contains(start); }).empty()) continue;
    const std::string owner =
        owner_of(name, [](const std::string& start) { return written_variation(start).has_value(); });
    const std::string rest = owner.empty() ? "" : name.substr(owner.size() + 1);
    const bool is_used = used.contains(owner);
    Variation unused = written_variation(owner).value_or(Variation());
    Variation& variation = is_used ? used[owner] : unused;
    if (double* parameter = variation.kind ? find_parameter(variation, rest) : nullptr) {
      *parameter = flame_numbers(*attribute, 1)[0];
    } else if (rest == "fx_priority") {
      if (is_used && !has_usual_priority(variation, *attribute))
        reading.unapplied.insert(xml_text(attribute->name));
    } else if (!is_switched_off(*attribute)) {
      // Only a single number can be the weight of a variation.
      const bool is_variation = !is_used && parse_number(trimmed(attribute->value));
      if (is_variation && reading.lacking.empty()) reading.first_lacking = tag.name;
      (is_variation ? reading.lacking : reading.unapplied).insert(xml_text(attribute->name));
    }
  }
  std::vector<Variation> variations;
  variations.reserve(used.size());
  for (const auto& entry : used) variations.push_back(entry.second);
  return variations;
}

// The oldest files give the weights as one list, or the number of one variation.
std::vector<Variation> numbered_variations(const XmlTag& tag) {
  std::vector<Variation> variations;
  const auto kinds = flam3_variations();
  std::vector<double> weights;
  if (const XmlAttribute* list = tag.find("var")) weights = flame_numbers(*list, 0);
  if (weights.size() > kinds.size())
    throw FlameError{tag.find("var")->value, "there are more weights than variations"};
  weights.resize(kinds.size());
  const double only = flame_number_or(tag, "var1", -1, 0, static_cast<double>(kinds.size() - 1));
  if (only >= 0) weights[static_cast<size_t>(only)] = 1;
  for (size_t i = 0; i < kinds.size(); ++i) {
    if (weights[i] != 0) variations.emplace_back(*find_variation(kinds[i].name)).weight = weights[i];
  }
  return variations;
}

void read_map_color(const XmlTag& tag, FlameMap& map, FlameReading& reading) {
  if (const XmlAttribute* color = tag.find("color")) {
    // Some files have a second coordinate, which no program uses.
    const std::vector<double> numbers = flame_numbers(*color, 0);
    map.color = numbers.empty() ? 0 : numbers[0];
  }
  map.color_speed = flame_number_or(tag, "color_speed", (1 - flame_number_or(tag, "symmetry", 0)) / 2);

  std::string_view type = flame_word(tag, "color_type");
  if (type.empty() || type == "UNSET")
    type = reading.is_jwildfire && tag.name == "finalxform" ? "NONE" : "DIFFUSION";
  const XmlAttribute* target = tag.find("targetcolor");
  if (type == "NONE") {
    map.color_speed = map.palette_chance = 0;
  } else if (type == "TARGET" || type == "TARGETG") {
    // The second kind takes its target from the palette.
    std::vector<FlamePalette>& palettes = reading.flame.palettes;
    Color given = target ? flame_color(*target) : Color(0);
    for (int i = 0; i < 3; ++i) given[i] = std::clamp(given[i], 0.0f, 1.0f);
    const FlamePalette own{
        type == "TARGET" ? FlameColor(given.x, given.y, given.z, 1)
                         : palettes[static_cast<size_t>(map.palette)][shade_of(map.color, kFlameShades)]};
    map.palette =
        static_cast<int>(std::find(palettes.begin() + map.palette, palettes.end(), own) - palettes.begin());
    if (map.palette == std::ssize(palettes)) palettes.push_back(own);
    map.palette_chance = std::exchange(map.color_speed, 0);
  } else if (type != "DIFFUSION") {
    reading.unapplied.insert("color_type");
  }
}

}  // namespace

FlameMap read_flame_map(const XmlTag& tag, int palette, FlameReading& reading) {
  Flame& flame = reading.flame;
  FlameMap map{.xform = {.pre = read_coefficients(tag.find("coefs")),
                         .post = read_coefficients(tag.find("post")),
                         .carries_z = reading.carries_z},
               .color = static_cast<double>(flame.maps.size() % 2),
               .palette = palette};
  read_flame_number(tag, "weight", map.weight, 0);
  read_map_color(tag, map, reading);
  read_flame_number(tag, "opacity", map.opacity, 0);
  if (flame_word(tag, "plotmode") == "off") map.opacity = 0;
  // JWildfire draws that share of a map's points, which undoes visibility_of, and always applies a final map.
  if (reading.is_jwildfire)
    map.opacity = tag.name == "finalxform" ? 1 : std::pow(std::min(map.opacity, 1.0), std::log10(2.0));
  if (const XmlAttribute* chaos = tag.find("chaos")) {
    map.chaos = flame_numbers(*chaos, 0);
    if (std::ranges::any_of(map.chaos, [](double factor) { return factor < 0; }))
      throw FlameError{chaos->value, "'chaos' cannot be negative"};
  }
  const std::array planes{tag.find("yzCoefs"), tag.find("zxCoefs"), tag.find("yzPost"), tag.find("zxPost")};
  const std::vector<Variation> numbered = numbered_variations(tag);
  note_map_settings(tag, reading);
  std::vector<Variation> variations = read_map_variations(tag, reading);
  variations.insert(variations.end(), numbered.begin(), numbered.end());
  for (const Variation& one : variations)
    flame.has_depth = flame.has_depth || (one.kind->implies_depth() && one.kind->name != "linear3D");
  set_variations(map.xform, std::move(variations));
  add_other_planes(planes[0], planes[1], map.xform.pre, flame);
  add_other_planes(planes[2], planes[3], map.xform.post, flame);
  return map;
}

std::vector<FlameMap> symmetry_maps(const XmlTag& tag, int palette) {
  const auto most = static_cast<double>(limits::kMaps.most);
  const double kind = flame_number_or(tag, "kind", 1, -most, most);
  if (kind == 0) throw FlameError{tag.name, "a symmetry of kind 0 is one picked at random; give its number"};
  std::vector<FlameMap> maps;
  const auto add = [&](const Mat3& linear) {
    maps.push_back({.xform = {{linear}, {*find_variation("linear3D")}},
                    .weight = 1,
                    .color_speed = 0,
                    .palette = palette,
                    .palette_chance = 0});
  };
  if (kind < 0) add(diagonal({-1, 1, 1}));
  const int turns = static_cast<int>(std::abs(kind));
  for (int turn = 1; turn < turns; ++turn) add(rotation({0, 0, 1}, 360.0 * turn / turns));
  return maps;
}

}  // namespace frond
