#include "renderer/film/picture.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace frond {
namespace {

using LinearLevels = std::array<float, 256>;

LinearLevels linear_levels() {
  LinearLevels levels{};
  for (size_t i = 0; i < levels.size(); ++i) levels[i] = linear_from_srgb(static_cast<float>(i) / 255);
  return levels;
}

// How much of the pixel `i` lies between `from` and `to`.
double share_of(int i, double from, double to) { return std::min(to, i + 1.0) - std::max(from, 1.0 * i); }

// The mean of the picture over a box whose edges may cut through pixels.
Rgba box_mean(const Picture& picture, const LinearLevels& linear, const Vec2& from, const Vec2& to) {
  Vec3 sum(0);
  double opacity = 0;
  for (auto y = static_cast<int>(from.y); y < to.y && y < picture.height; ++y) {
    for (auto x = static_cast<int>(from.x); x < to.x && x < picture.width; ++x) {
      const auto [r, g, b, a] = picture.at(x, y);
      const double weight = share_of(x, from.x, to.x) * share_of(y, from.y, to.y) * a / 255;
      sum += Vec3(linear[r], linear[g], linear[b]) * weight;
      opacity += weight;
    }
  }
  const double area = (to.x - from.x) * (to.y - from.y);
  return develop_pixel(Color(sum / area), static_cast<float>(opacity / area), {.curve = Tonemap::kNone},
                       static_cast<int>(from.x), static_cast<int>(from.y));
}

}  // namespace

Picture filled_picture(int width, int height, const Rgba& color) {
  return {width, height, std::vector<Rgba>(Rect{0, 0, width, height}.area(), color)};
}

Picture develop(const Film& film, const Tone& tone) {
  const Rect& window = film.layout().window;
  Picture picture = filled_picture(window.width, window.height, {});
  tbb::parallel_for(0, window.height, [&](int y) {
    develop_row(film, tone, window.y + y, {&picture.at(0, y), static_cast<size_t>(window.width)});
  });
  return picture;
}

void develop_row(const Film& film, const Tone& tone, int y, std::span<Rgba> row) {
  const FilmLayout& layout = film.layout();
  std::vector<float> values(row.size() * film.channels());
  film.read_row(y, values);
  for (size_t i = 0; i < row.size(); ++i) {
    const float* pixel = &values[i * film.channels()];
    const Color color = film.is_denoised() ? film.denoised_row(y)[i] : Color(pixel[0], pixel[1], pixel[2]);
    row[i] =
        develop_pixel(color, layout.alpha ? pixel[3] : 1, tone, layout.window.x + static_cast<int>(i), y);
  }
}

Picture shrunk(const Picture& picture, int max_width, int max_height) {
  const double scale = std::min(1.0 * max_width / picture.width, 1.0 * max_height / picture.height);
  if (!(scale < 1)) return picture;
  const auto scaled = [&](int size) { return std::max(1, static_cast<int>(std::lround(size * scale))); };
  Picture small = filled_picture(scaled(picture.width), scaled(picture.height), {});
  const Vec2 step(1.0 * picture.width / small.width, 1.0 * picture.height / small.height);
  const LinearLevels linear = linear_levels();
  tbb::parallel_for(0, small.height, [&](int y) {
    for (int x = 0; x < small.width; ++x) {
      small.at(x, y) = box_mean(picture, linear, Vec2(x, y) * step, Vec2(x + 1, y + 1) * step);
    }
  });
  return small;
}

}  // namespace frond
