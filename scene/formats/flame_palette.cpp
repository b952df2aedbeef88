#include <Imath/ImathColorAlgo.h>

#include <charconv>

#include "scene/base/files.h"
#include "scene/base/text.h"
#include "scene/formats/flame_parts.h"

namespace frond {

namespace {

// Of each `digits` hexadecimal digits, the last six are a colour.
std::vector<Color> hex_colors(std::string_view text, size_t digits) {
  std::vector<Color> colors;
  std::uint32_t value = 0;
  size_t taken = 0;
  for (const char& c : text) {
    if (c == ' ' || c == '\t' || c == '\n') continue;
    std::uint32_t digit = 0;
    if (std::from_chars(&c, &c + 1, digit, 16).ec != std::errc())
      throw FlameError{{&c, 1}, "expected a hexadecimal digit in the palette"};
    value = value << 4 | digit;
    if (++taken % digits == 0)
      colors.push_back(Color(Imath::Vec3<std::uint32_t>(value >> 16 & 255, value >> 8 & 255, value & 255)) /
                       255);
  }
  if (taken % digits != 0) throw FlameError{text, "the palette ends in the middle of a colour"};
  return colors;
}

}  // namespace

void read_flame_colors(const XmlTag& tag, FlamePalette& palette) {
  if (tag.name == "color") {
    double index = -1;
    read_flame_number(tag, "index", index, 0, kFlameShades - 1);
    const XmlAttribute* rgb = tag.find("rgb");
    const XmlAttribute* levels = rgb ? rgb : tag.find("rgba");
    if (index < 0 || !levels) throw FlameError{tag.name, "a colour needs 'index' and 'rgb'"};
    const std::vector<double> c = flame_numbers(*levels, rgb ? 3 : 4);
    for (int i = 0; i < 3; ++i)
      palette[static_cast<size_t>(index)][i] =
          static_cast<float>(std::clamp(c[static_cast<size_t>(i)] / 255, 0.0, 1.0));
    return;
  }
  const XmlAttribute* data = tag.find("data");
  const XmlAttribute* format = tag.find("format");
  const std::vector<Color> colors =
      data ? hex_colors(data->value, 8) : hex_colors(tag.text, format && format->value == "RGBA" ? 8 : 6);
  auto count = static_cast<double>(colors.size());
  read_flame_number(tag, "count", count, 1);
  if (colors.empty() || count != static_cast<double>(colors.size()))
    throw FlameError{
        tag.name, "the palette has " + std::to_string(colors.size()) + " colours, which is not its 'count'"};
  for (size_t i = 0; i < kFlameShades; ++i) palette[i] = colors[i * colors.size() / kFlameShades];
}

FlamePalette numbered_palette(const XmlTag& flame) {
  const std::string_view number = flame.find("palette")->value;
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
  double hue = 0;
  read_flame_number(flame, "hue", hue);
  std::string_view rest = text;
  for (XmlTag tag; take_tag(rest, tag);) {
    const XmlAttribute* own = tag.find("number");
    if (!own || own->value != trimmed(number)) continue;
    FlamePalette palette;
    try {
      read_flame_colors(tag, palette);
    } catch (const FlameError& error) {
      throw FlameError{number, "flam3's file of palettes is damaged: " + error.cause};
    }
    for (Color& color : palette) {
      Vec3 hsv = Imath::rgb2hsv(Vec3(color));
      hsv.x += hue - std::floor(hsv.x + hue);
      color = Color(Imath::hsv2rgb(hsv));
    }
    return palette;
  }
  throw FlameError{number, "flam3 has no palette " + quoted_text(number)};
}

}  // namespace frond
