// By FreeType. OpenImageIO draws only the lowest byte of each character.
#include "renderer/image/lettering.h"

#include <ft2build.h>
#include FT_FREETYPE_H

#include <algorithm>
#include <cmath>
#include <memory>

#include "scene/base/text.h"

namespace frond {
namespace {

// Calls `visit(glyph, x)` for each character, with its bitmap and the pen's place. Returns the text's width.
template <class Visit>
int for_each_glyph(std::string_view text, int size, FT_Int32 flags, const Visit& visit) {
  FT_Library opened = nullptr;
  if (FT_Init_FreeType(&opened) != 0) throw std::bad_alloc();
  const std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> library(opened, FT_Done_FreeType);
  FT_Face face = nullptr;  // the library owns it
  const auto opens = [&](const char* folder) {
    return FT_New_Face(opened, (std::string("/usr/share/fonts/") + folder + "/DejaVuSans.ttf").c_str(), 0,
                       &face) == 0;
  };
  if (!std::ranges::any_of(std::array{"truetype/dejavu", "dejavu-sans-fonts", "dejavu", "TTF"}, opens))
    throw std::runtime_error("the labels of a contact sheet need DejaVu Sans: install fonts-dejavu-core");
  FT_Set_Pixel_Sizes(face, 0, static_cast<FT_UInt>(size));
  int x = 0;
  while (!text.empty()) {
    if (FT_Load_Char(face, take_character(text), flags) != 0) continue;
    visit(*face->glyph, x);
    x += static_cast<int>(face->glyph->advance.x / 64);
  }
  return x;
}

}  // namespace

void check_lettering() { text_width("", 1); }

int text_width(const std::string& text, int size) {
  return for_each_glyph(text, size, FT_LOAD_DEFAULT, [](const FT_GlyphSlotRec&, int) {});
}

void draw_text(Picture& picture, const Rect& box, const std::string& text, int size, const Rgba& color) {
  const int left = box.x + (box.width - text_width(text, size)) / 2;
  const int baseline = box.y + (box.height + size * 7 / 10) / 2;  // capitals are about 0.7 of the size
  for_each_glyph(text, size, FT_LOAD_RENDER, [&](const FT_GlyphSlotRec& glyph, int pen) {
    const FT_Bitmap& bitmap = glyph.bitmap;
    const Rect ink{left + pen + glyph.bitmap_left, baseline - glyph.bitmap_top,
                   static_cast<int>(bitmap.width), static_cast<int>(bitmap.rows)};
    for_each_pixel(overlap(ink, box), [&](int x, int y) {
      const float cover = bitmap.buffer[(y - ink.y) * bitmap.pitch + x - ink.x];
      picture.at(x, y) = laid_over(picture.at(x, y), color, cover / 255);
    });
  });
}

Rgba laid_over(const Rgba& under, const Rgba& over, float cover) {
  const float share = std::clamp(cover, 0.0f, 1.0f) * static_cast<float>(over[3]) / 255;
  Rgba result = under;
  for (size_t i = 0; i < 3; ++i) {
    result[i] = static_cast<std::uint8_t>(std::lround(std::lerp(float(under[i]), float(over[i]), share)));
  }
  return result;
}

}  // namespace frond
