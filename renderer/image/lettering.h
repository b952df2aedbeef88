// Text on pictures, in DejaVu Sans.
#pragma once

#include <string>

#include "renderer/film/picture.h"

namespace frond {

// Throws now what the next two would: that the font is missing.
void check_lettering();

// `size` is the font's, in pixels.
int text_width(const std::string& text, int size);

// One line, centred in `box` and cut off at its edges. The box must lie in the picture.
void draw_text(Picture& picture, const Rect& box, const std::string& text, int size, const Rgba& color);

// `over`, with its own alpha times `cover`, laid on an opaque pixel.
Rgba laid_over(const Rgba& under, const Rgba& over, float cover = 1);

}  // namespace frond
