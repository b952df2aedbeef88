#include <Imath/ImathColorAlgo.h>

#include <charconv>

#include "scene/base/files.h"
#include "scene/base/text.h"
#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

// A palette while it is read.
using PartialPalette = std::array<std::optional<FlameColor>, kFlameShades>;

// `layout` has a letter for each byte of a colour: R, G, B, A, or another for one that is skipped.
FlamePalette hex_colors(std::string_view text, std::string_view layout) {
  FlamePalette colors;
  int byte = 0;
  size_t taken = 0;
  for (const char& c : text) {
    if (c == ' ' || c == '\t' || c == '\n') continue;
    int digit = 0;
    if (std::from_chars(&c, &c + 1, digit, 16).ec != std::errc())
      throw FlameError{{&c, 1}, "expected a hexadecimal digit in the palette"};
    if (taken % (2 * layout.size()) == 0) colors.emplace_back(1);
    byte = (byte << 4 | digit) & 255;
    if (const size_t channel = std::string_view("RGBA").find(layout[taken++ / 2 % layout.size()]);
        channel < 4)
      colors.back()[static_cast<int>(channel)] = static_cast<float>(byte) / 255;
  }
  if (taken % (2 * layout.size()) != 0) throw FlameError{text, "the palette ends in the middle of a colour"};
  return colors;
}

// As in flam3, a short list fills only the start of the palette. A long one is thinned out.
void read_hex_colors(const XmlTag& tag, PartialPalette& palette) {
  const XmlAttribute* data = tag.find("data");
  const FlamePalette colors =
      data ? hex_colors(data->value, "-RGB")
           : hex_colors(tag.text, flame_word(tag, "format") == "RGBA" ? "RGBA" : "RGB");
  const auto count = static_cast<double>(colors.size());
  if (colors.empty() || flame_number_or(tag, "count", count, 1) != count)
    throw FlameError{
        tag.name, "the palette has " + std::to_string(colors.size()) + " colours, which is not its 'count'"};
  for (size_t i = 0; i < std::min(colors.size(), kFlameShades); ++i)
    palette[i] = colors[i * std::max(colors.size(), kFlameShades) / kFlameShades];
}

void read_one_color(const XmlTag& tag, PartialPalette& palette) {
  const double index = flame_number_or(tag, "index", -1, 0, kFlameShades - 1);
  const XmlAttribute* rgb = tag.find("rgb");
  const XmlAttribute* levels = rgb ? rgb : tag.find("rgba");
  if (index < 0 || !levels) throw FlameError{tag.name, "a colour needs 'index' and 'rgb'"};
  std::vector<double> c = flame_numbers(*levels, rgb ? 3 : 4);
  if (rgb) c.push_back(flame_number_or(tag, "a", 255));
  for (double& level : c) level = std::clamp(level / 255, 0.0, 1.0);
  palette[static_cast<size_t>(index)] = FlameColor(Imath::V4d(c[0], c[1], c[2], 1) * c[3]);
}

// Blends across each gap, and round from the last colour to the first, as flam3 does.
FlamePalette with_gaps_filled(const PartialPalette& partial) {
  std::vector<std::pair<size_t, FlameColor>> given;
  for (size_t i = 0; const std::optional<FlameColor>& color : partial) {
    if (color) given.emplace_back(i, *color);
    ++i;
  }
  given.emplace_back(given.front().first + kFlameShades, given.front().second);
  FlamePalette palette(kFlameShades);
  for (size_t k = 0; k + 1 < given.size(); ++k) {
    const auto& [from, first] = given[k];
    const auto& [to, last] = given[k + 1];
    for (size_t i = from; i < to; ++i)
      palette[i % kFlameShades] =
          first + (last - first) * (static_cast<float>(i - from) / static_cast<float>(to - from));
  }
  return palette;
}

// One of flam3's own palettes, as hue, saturation and value, with its hues turned by the attribute `hue`.
std::vector<Vec3> numbered_palette(const XmlTag& asking, std::string_view name, std::string_view hue) {
  const std::string_view number = flame_word(asking, name);
  if (number.empty()) throw FlameError{asking.name, "this palette needs a number in " + quoted_text(name)};
  const char* const named = std::getenv("flam3_palettes");  // as flam3 spells it
  std::string text;
  try {
    text = read_file(named ? named : "/usr/share/flam3/flam3-palettes.xml");
  } catch (const InputError& error) {
    throw FlameError{
        number,
        std::string("a palette by number needs flam3's file of them, which Debian has as flam3-palette: ") +
            error.cause()};
  }
  const double turn = flame_number_or(asking, hue, 0);
  std::string_view rest = text;
  for (XmlTag tag; take_tag(rest, tag);) {
    if (flame_word(tag, "number") != number) continue;
    PartialPalette palette;
    try {
      read_hex_colors(tag, palette);
    } catch (const FlameError& error) {
      throw FlameError{number, "flam3's file of palettes is damaged: " + error.cause};
    }
    std::vector<Vec3> colors;
    for (const FlameColor& color : with_gaps_filled(palette)) {
      Vec3& hsv = colors.emplace_back(Imath::rgb2hsv(Vec3(color.x, color.y, color.z)));
      hsv.x = hsv.y > 0 ? hsv.x + turn - std::floor(hsv.x + turn) : 0;
    }
    return colors;
  }
  throw FlameError{number, "flam3 has no palette " + quoted_text(number)};
}

// The hue goes the shorter way round.
void blend_palettes(std::span<const Vec3> first, std::span<const Vec3> second, double share,
                    PartialPalette& palette) {
  for (size_t i = 0; i < kFlameShades; ++i) {
    Vec3 step = second[i] - first[i];
    step.x -= std::rint(step.x);
    Vec3 hsv = first[i] + step * share;
    hsv.x -= std::floor(hsv.x);
    const Color color(Imath::hsv2rgb(hsv));
    palette[i] = FlameColor(color.x, color.y, color.z, 1);
  }
}

}  // namespace

FlamePalette read_flame_palette(std::span<const XmlTag> tags) {
  PartialPalette palette;
  for (const XmlTag& tag : tags) {
    if (tag.name == "color") {
      read_one_color(tag, palette);
    } else if (tag.name == "palette" && (tag.find("index0") || tag.find("index1"))) {
      blend_palettes(numbered_palette(tag, "index0", "hue0"), numbered_palette(tag, "index1", "hue1"),
                     flame_number_or(tag, "blend", 0.5, 0, 1), palette);
    } else if (tag.name == "palette" || tag.name == "colors") {
      read_hex_colors(tag, palette);
    }
  }
  if (palette == PartialPalette()) {
    if (!tags[0].find("palette"))
      throw FlameError{tags[0].name,
                       tags[0].name == "layer" ? "this layer has no palette" : "this flame has no palette"};
    const std::vector<Vec3> colors = numbered_palette(tags[0], "palette", "hue");
    blend_palettes(colors, colors, 0, palette);
  }
  return with_gaps_filled(palette);
}

}  // namespace frond
