// A small flame of three maps, for tests to vary.
#pragma once

#include <fmt/core.h>

#include <string>

namespace frond::test {

// `settings` go on the flame, `first` on its first map, and `more` after the maps.
inline std::string flame_text(const std::string& settings, const std::string& first,
                              const std::string& more = "") {
  std::string palette;
  for (int i = 0; i < 256; ++i)
    palette += fmt::format("{:02X}{:02X}{:02X}{}", i, 40 + (i * 3) % 200, 255 - i, i % 8 == 7 ? "\n" : "");
  return fmt::format(R"(<flame size="64 48" scale="16" quality="150" {}>
<xform weight="1" color="0" {} coefs="0.7 0.25 -0.35 0.8 0.4 -0.3"/>
<xform weight="0.7" color="0.5" linear="1" coefs="0.5 -0.1 0.2 0.5 -0.6 0.1"/>
<xform weight="0.6" color="1" linear="1" coefs="0.4 0.3 -0.3 0.45 0.2 0.6"/>
{}
<palette count="256" format="RGB">
{}</palette>
</flame>
)",
                     settings, first, more, palette);
}

// The maps and the plain palette of a Sierpinski triangle with corners at (left, 0), (left + 1, 0) and (left,
// 1).
inline std::string triangle_text(double left, const std::string& hex_color,
                                 const std::string& on_each_map = "") {
  std::string text;
  for (const auto& [x, y] : {std::pair{left, 0.0}, {left + 1, 0.0}, {left, 1.0}})
    text += fmt::format(R"(<xform weight="1" linear="1" coefs="0.5 0 0 0.5 {} {}" {}/>)", x / 2, y / 2,
                        on_each_map);
  return text + "<palette>" + hex_color + "</palette>";
}

}  // namespace frond::test
