#include "renderer/image/lettering.h"

#include <algorithm>
#include <cmath>

#include "renderer/image/oiio_module.h"

namespace frond {
namespace {

// OpenImageIO does not look for a font in the subfolders where distributions put it.
std::string font_file() {
  for (const char* folder : {"truetype/dejavu", "dejavu-sans-fonts", "dejavu", "TTF"}) {
    const auto file = std::filesystem::path("/usr/share/fonts") / folder / "DejaVuSans.ttf";
    if (std::filesystem::exists(file)) return file.string();
  }
  throw std::runtime_error("the labels of a contact sheet need DejaVu Sans: install fonts-dejavu-core");
}

}  // namespace

void check_lettering() {
  font_file();
  oiio_module();
}

int text_width(const std::string& text, int size) {
  return oiio_module().text_width(text, size, font_file());
}

void draw_text(Picture& picture, const Rect& box, const std::string& text, int size, const Rgba& color) {
  const int width = text_width(text, size);
  if (width == 0) return;
  const int baseline = (box.height + size * 7 / 10) / 2;  // capitals are about 0.7 of the size
  const std::vector<float> cover = oiio_module().text_cover(
      {(box.width - width) / 2, baseline, box.width, box.height}, text, size, font_file());
  auto next = cover.begin();
  for_each_pixel(box, [&](int x, int y) { picture.at(x, y) = laid_over(picture.at(x, y), color, *next++); });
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
