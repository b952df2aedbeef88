// From linear light to the levels of an 8-bit sRGB image.
#pragma once

#include <array>
#include <cstdint>

#include "scene/base/srgb.h"
#include "scene/scene.h"

namespace frond {

struct Tone {
  double exposure = 0;  // in stops
  Tonemap curve = Tonemap::kSoft;

  bool operator==(const Tone&) const = default;
};

// Classic shading gets no curve.
Tone tone_for(const ImageSettings& image);

// The identity up to 0.7, then a shoulder that nears 1. It keeps hues, and whitens only very bright colours.
Color soft_curve(const Color& color);

// sRGB, with straight alpha.
using Rgba = std::array<std::uint8_t, 4>;

// `color` is premultiplied. The dither is under half a level, and depends on (x, y) alone.
Rgba develop_pixel(const Color& color, float alpha, const Tone& tone, int x, int y);

}  // namespace frond
