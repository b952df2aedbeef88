#include "renderer/image/denoise.h"

#include <Imath/ImathBoxAlgo.h>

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

// The fewest tiles that cover the window, all of about one size.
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

float alpha_at(const Film& film, int x, int y) { return film.layout().alpha ? film.channels_at(x, y)[3] : 1; }

Rect around(const Film& film, int x, int y, int reach) {
  return overlap(film.layout().window, {x - reach, y - reach, 2 * reach + 1, 2 * reach + 1});
}

// Alpha is not denoised, so the denoiser gets what is left without it. A pixel that is mostly clear knows
// little of its colour, and borrows from those around it.
GuidedPixel guided_pixel(const Film& film, int x, int y) {
  const size_t guides = film.layout().alpha ? 4 : 3;
  GuidedPixel sum{Color(0), Color(0), Vec3f(0)};
  float alpha = 0;
  for_each_pixel(around(film, x, y, alpha_at(film, x, y) < 0.5f ? 3 : 0), [&](int column, int row) {
    const std::span<const float> all = film.channels_at(column, row);
    const auto three = [&](size_t first) { return Vec3f(all[first], all[first + 1], all[first + 2]); };
    sum = {sum.color + three(0), sum.albedo + three(guides), sum.normal + three(guides + 3)};
    alpha += alpha_at(film, column, row);
  });
  const float scale = alpha > 1e-3f ? 1 / alpha : 0;
  // Clear glass has whole guides, and next to no alpha.
  const auto at_most_one = [&](const Vec3f& v) {
    return v * std::min(scale, 1 / (max_component(Vec3f(absolute(Vec3(v)))) + 1e-30f));
  };
  return film.layout().alpha
             ? GuidedPixel{sum.color * scale, at_most_one(sum.albedo), at_most_one(sum.normal)}
             : sum;
}

// The network tints what it smooths. This keeps a colour's share of red and of blue within those of the
// samples around.
Color with_hue_of_neighbours(const Film& film, int x, int y, const Color& color) {
  Imath::Box3f shares;
  for_each_pixel(around(film, x, y, 2), [&](int column, int row) {
    const Color seen = film.color(column, row);
    if (const float sum = seen.dot(Color(1)); sum > 0) shares.extendBy(seen / sum);
  });
  const float sum = color.dot(Color(1));
  if (shares.isEmpty() || !(sum > 0)) return color;
  const Color kept = Imath::clip(color / sum, shares);
  return kept * (sum / kept.dot(Color(1)));
}

}  // namespace

bool denoise(Film& film, const std::function<bool(double)>& keep_going, int tile_size) {
  const FilmLayout& layout = film.layout();
  const std::vector<DenoiseTile> tiles = denoise_tiles(layout.window, tile_size);
  double done = 0;
  OidnFilter filter(denoising_scale(film), [&] { return !keep_going || keep_going(done); });
  std::vector<Color> colors(layout.window.area());
  std::vector<GuidedPixel> pixels;
  for (const DenoiseTile& tile : tiles) {
    pixels.clear();
    for_each_pixel(tile.read, [&](int x, int y) { pixels.push_back(guided_pixel(film, x, y)); });
    if (!filter.run(pixels, tile.read.width)) return false;
    for_each_pixel(tile.kept, [&](int x, int y) {
      const Color smooth = with_hue_of_neighbours(film, x, y, pixels[place_in(tile.read, x, y)].color);
      colors[place_in(layout.window, x, y)] = smooth * std::max(alpha_at(film, x, y), 0.0f);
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
