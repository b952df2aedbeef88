// Colours as other programs name them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "scene/base/geometry.h"

namespace frond {

using Srgb = Vec3;  // each from 0 to 1

Color linear_color(const Srgb& color);

// #rgb or #rrggbb
std::optional<Srgb> parse_hex_color(std::string_view text);

// The same, or a name from SVG in lower case.
std::optional<Srgb> parse_svg_color(std::string_view text);

// The 256 colours that a VGA card starts with, and so Fractint too.
const std::vector<Color>& vga_palette();

}  // namespace frond
