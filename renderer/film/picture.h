// 8-bit pictures, as a screen shows them.
#pragma once

#include <vector>

#include "renderer/film/film.h"
#include "renderer/film/tone.h"

namespace frond {

struct Picture {
  int width = 0;
  int height = 0;
  std::vector<Rgba> pixels;  // row by row from the top

  size_t index(int x, int y) const {
    return static_cast<size_t>(y) * static_cast<size_t>(width) + static_cast<size_t>(x);
  }
  Rgba& at(int x, int y) { return pixels[index(x, y)]; }
  const Rgba& at(int x, int y) const { return pixels[index(x, y)]; }
};

Picture filled_picture(int width, int height, const Rgba& color);

// The film's window, or the window's part of one row of the image.
Picture develop(const Film& film, const Tone& tone);
void develop_row(const Film& film, const Tone& tone, int y, std::span<Rgba> row);

// Averaged down in linear light until it fits, keeping its proportions. It is never enlarged.
Picture shrunk(const Picture& picture, int max_width, int max_height);

}  // namespace frond
