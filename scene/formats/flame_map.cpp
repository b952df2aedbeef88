#include <map>

#include "scene/base/limits.h"
#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

bool is_setting(std::string_view name) {
  constexpr std::string_view kSettings[] = {"weight",
                                            "color",
                                            "color_speed",
                                            "symmetry",
                                            "opacity",
                                            "coefs",
                                            "post",
                                            "chaos",
                                            "name",
                                            "animate",
                                            "var_color",
                                            "plotmode",
                                            "enabled",
                                            "var",
                                            "var1",
                                            "motion_frequency",
                                            "motion_function",
                                            "motion_offset",
                                            "color_type",
                                            "material",
                                            "material_speed",
                                            "mod_gamma",
                                            "mod_gamma_speed",
                                            "mod_contrast",
                                            "mod_contrast_speed",
                                            "mod_saturation",
                                            "mod_saturation_speed",
                                            "mod_hue",
                                            "mod_hue_speed",
                                            "antialias_amount",
                                            "antialias_radius"};
  return std::ranges::find(kSettings, name) != std::end(kSettings);
}

Affine read_coefficients(const XmlAttribute* attribute) {
  if (!attribute) return {};
  const std::vector<double> c = flame_numbers(*attribute, 6);
  return {{c[0], c[2], 0, c[1], c[3], 0, 0, 0, 1}, {c[4], c[5], 0}};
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

bool is_zero(const XmlAttribute& attribute) { return parse_number(trimmed(attribute.value)) == 0.0; }

std::vector<Variation> read_variations(const XmlTag& tag, Flame& flame, std::set<std::string>& lacking) {
  Attributes others;
  std::map<std::string, Variation> used;
  for (const XmlAttribute& attribute : tag.attributes) {
    if (is_setting(attribute.name)) continue;
    std::optional<Variation> variation = find_variation(attribute.name);
    if (!variation) {
      others[full_name(attribute.name)] = &attribute;
      continue;
    }
    variation->weight = flame_numbers(attribute, 1)[0];
    if (variation->weight != 0) used[lowercase(attribute.name)] = *variation;
  }
  for (const auto& [name, attribute] : others) {
    if (!owner_of(name, [&](const std::string& start) { return others.contains(start); }).empty()) continue;
    const std::string owner =
        owner_of(name, [](const std::string& start) { return find_variation(start).has_value(); });
    Variation unused = find_variation(owner).value_or(Variation());
    Variation& variation = used.contains(owner) ? used[owner] : unused;
    if (double* parameter =
            variation.kind ? find_parameter(variation, name.substr(owner.size() + 1)) : nullptr) {
      *parameter = flame_numbers(*attribute, 1)[0];
    } else if (!is_zero(*attribute) && used.contains(owner)) {
      flame.notes.push_back("the parameter " + xml_text(attribute->name) + " is not applied");
    } else if (!is_zero(*attribute)) {
      lacking.insert(xml_text(attribute->name));
    }
  }
  std::vector<Variation> variations;
  variations.reserve(used.size());
  for (const auto& entry : used) variations.push_back(entry.second);
  return variations;
}

// The oldest files give the weights as one list, or the number of one variation.
void add_numbered_variations(const XmlTag& tag, std::vector<Variation>& variations) {
  const auto kinds = flam3_variations();
  std::vector<double> weights;
  if (const XmlAttribute* list = tag.find("var")) weights = flame_numbers(*list, 0);
  if (weights.size() > kinds.size())
    throw FlameError{tag.find("var")->value, "there are more weights than variations"};
  weights.resize(kinds.size());
  double only = -1;
  read_flame_number(tag, "var1", only, 0, static_cast<double>(kinds.size() - 1));
  if (only >= 0) weights[static_cast<size_t>(only)] = 1;
  for (size_t i = 0; i < kinds.size(); ++i) {
    if (weights[i] != 0) variations.emplace_back(*find_variation(kinds[i].name)).weight = weights[i];
  }
}

}  // namespace

FlameMap read_flame_map(const XmlTag& tag, Flame& flame, std::set<std::string>& lacking) {
  FlameMap map{
      .xform = {.pre = read_coefficients(tag.find("coefs")), .post = read_coefficients(tag.find("post"))},
      .color = static_cast<double>(flame.maps.size() % 2)};
  read_flame_number(tag, "weight", map.weight, 0);
  if (const XmlAttribute* color = tag.find("color")) {
    // Some files have a second coordinate, which no program uses.
    const std::vector<double> numbers = flame_numbers(*color, 0);
    map.color = numbers.empty() ? 0 : numbers[0];
  }
  double symmetry = 0;
  read_flame_number(tag, "symmetry", symmetry);
  map.color_speed = (1 - symmetry) / 2;
  read_flame_number(tag, "color_speed", map.color_speed);
  read_flame_number(tag, "opacity", map.opacity, 0);
  if (const XmlAttribute* mode = tag.find("plotmode"); mode && mode->value == "off") map.opacity = 0;
  if (const XmlAttribute* chaos = tag.find("chaos")) {
    map.chaos = flame_numbers(*chaos, 0);
    if (std::ranges::any_of(map.chaos, [](double factor) { return factor < 0; }))
      throw FlameError{chaos->value, "'chaos' cannot be negative"};
  }
  std::vector<Variation> variations = read_variations(tag, flame, lacking);
  add_numbered_variations(tag, variations);
  set_variations(map.xform, std::move(variations));
  return map;
}

std::vector<FlameMap> symmetry_maps(const XmlTag& tag) {
  const auto most = static_cast<double>(limits::kMaps.most);
  double kind = 1;
  read_flame_number(tag, "kind", kind, -most, most);
  if (kind == 0) throw FlameError{tag.name, "a symmetry of kind 0 is one picked at random; give its number"};
  std::vector<FlameMap> maps;
  const auto add = [&](const Mat3& linear) {
    maps.push_back({.xform = {{linear}, {*find_variation("linear3D")}}, .weight = 1, .color_speed = 0});
  };
  if (kind < 0) add(diagonal({-1, 1, 1}));
  const int turns = static_cast<int>(std::abs(kind));
  for (int turn = 1; turn < turns; ++turn) add(rotation({0, 0, 1}, 360.0 * turn / turns));
  return maps;
}

}  // namespace frond
