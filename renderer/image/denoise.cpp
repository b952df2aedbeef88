#include "renderer/image/denoise.h"

#include <algorithm>
#include <cmath>

#include "renderer/image/oidn.h"

namespace frond {
namespace {

// The network sees under this far from a pixel, and halves the image four times. So a tile with this margin,
// on that grid, gives what the whole image would.
constexpr int kDenoiseMargin = 112;
constexpr int kDenoiseGrid = 16;

struct DenoiseTile {
  Rect kept;
  Rect read;
};

// As few as will do, of about one size.
std::vector<DenoiseTile> denoise_tiles(const Rect& window, int tile_size) {
  const auto step_along = [&](int length) {
    if (length <= tile_size + 2 * kDenoiseMargin) return length;
    const int count = (length + tile_size - 1) / tile_size;
    return (length + count * kDenoiseGrid - 1) / (count * kDenoiseGrid) * kDenoiseGrid;
  };
  const int across = step_along(window.width);
  const int down = step_along(window.height);
  std::vector<DenoiseTile> tiles;
  for (int y = window.y; y < window.bottom(); y += down) {
    for (int x = window.x; x < window.right(); x += across) {
      tiles.push_back({overlap(window, {x, y, across, down}),
                       overlap(window, {x - kDenoiseMargin, y - kDenoiseMargin, across + 2 * kDenoiseMargin,
                                        down + 2 * kDenoiseMargin})});
    }
  }
  return tiles;
}

// The library would expose each tile by itself, and leave seams. This is its rule, over the whole film: the
// geometric mean of the blocks that are not black becomes middle grey.
float denoising_scale(const Film& film) {
  constexpr double kMiddleGrey = 0.18;
  constexpr double kBlack = 1e-8;
  double logarithms = 0;
  int blocks = 0;
  for (int tile = 0; tile < tile_count(film.layout()); ++tile) {
    const Rect block = tile_rect(film.layout(), tile);
    double sum = 0;
    for_each_pixel(block, [&](int x, int y) { sum += luminance(film.color(x, y)); });
    const double mean = sum / static_cast<double>(block.area());
    if (!(mean > kBlack)) continue;
    logarithms += std::log(mean);
    ++blocks;
  }
  return blocks == 0 ? 1 : static_cast<float>(kMiddleGrey / std::exp(logarithms / blocks));
}

size_t place_in(const Rect& rect, int x, int y) {
  return static_cast<size_t>(y - rect.y) * static_cast<size_t>(rect.width) + static_cast<size_t>(x - rect.x);
}

}  // namespace

bool denoise(Film& film, const std::function<bool(double)>& keep_going, int tile_size) {
  const FilmLayout& layout = film.layout();
  const std::vector<DenoiseTile> tiles = denoise_tiles(layout.window, tile_size);
  double done = 0;
  OidnFilter filter(denoising_scale(film), [&] { return !keep_going || keep_going(done); });
  const size_t guides = layout.alpha ? 4 : 3;
  std::vector<Color> colors(layout.window.area());
  std::vector<GuidedPixel> pixels;
  for (const DenoiseTile& tile : tiles) {
    pixels.clear();
    for_each_pixel(tile.read, [&](int x, int y) {
      const std::span<const float> all = film.channels_at(x, y);
      const auto three = [&](size_t first) { return Vec3f(all[first], all[first + 1], all[first + 2]); };
      pixels.push_back({three(0), three(guides), three(guides + 3)});
    });
    if (!filter.run(pixels, tile.read.width)) return false;
    for_each_pixel(tile.kept, [&](int x, int y) {
      const bool is_clear = layout.alpha && film.channels_at(x, y)[3] == 0;
      colors[place_in(layout.window, x, y)] = is_clear ? Color(0) : pixels[place_in(tile.read, x, y)].color;
    });
    done += 1 / static_cast<double>(tiles.size());
  }
  film.set_denoised(std::move(colors));
  return true;
}

double denoising_bytes(const FilmLayout& layout) {
  constexpr double kWeights = 60e6;
  constexpr double kPerPixelOfTile = 600;
  size_t largest = 0;
  for (const DenoiseTile& tile : denoise_tiles(layout.window, kDenoiseTileSize))
    largest = std::max(largest, tile.read.area());
  return kWeights + kPerPixelOfTile * static_cast<double>(largest) +
         static_cast<double>(layout.window.area() * sizeof(Color));
}

}  // namespace frond
