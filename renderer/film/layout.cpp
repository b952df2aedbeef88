#include "renderer/film/layout.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>

#include "scene/base/limits.h"
#include "scene/base/random.h"

namespace frond {
namespace {

int tiles_along(int pixels) { return (pixels + kTileSize - 1) / kTileSize; }

bool fits_within(int start, int length, int whole) {
  return start >= 0 && length >= 1 && length <= whole && start <= whole - length;
}

}  // namespace

Rect overlap(const Rect& a, const Rect& b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  return {x, y, std::max(0, std::min(a.right(), b.right()) - x),
          std::max(0, std::min(a.bottom(), b.bottom()) - y)};
}

std::string to_string(const Rect& rect) {
  return fmt::format("{},{},{},{}", rect.x, rect.y, rect.width, rect.height);
}

std::string to_string(const Shard& shard) { return fmt::format("{}/{}", shard.index, shard.count); }

FilmLayout layout_for(const Scene& scene) {
  const ImageSettings& image = scene.image;
  return {.width = image.width,
          .height = image.height,
          .window = {0, 0, image.width, image.height},
          .alpha = scene.transparent,
          .aovs = {image.aovs.albedo || image.denoise, image.aovs.normal || image.denoise, image.aovs.depth},
          .variance = image.noise.has_value()};
}

bool is_valid(const FilmLayout& layout) {
  const auto& [x, y, width, height] = layout.window;
  return fits_within(x, width, layout.width) && fits_within(y, height, layout.height) &&
         std::max(layout.width, layout.height) <= limits::kSide.most &&
         static_cast<std::int64_t>(layout.whole().area()) <= limits::kPixels.most &&
         layout.shard.index >= 1 && layout.shard.index <= layout.shard.count &&
         layout.shard.count <= kMostShards;
}

std::vector<std::string> channel_names(const FilmLayout& layout) {
  std::vector<std::string> names{"R", "G", "B"};
  if (layout.alpha) names.emplace_back("A");
  if (layout.aovs.albedo) names.insert(names.end(), {"albedo.R", "albedo.G", "albedo.B"});
  if (layout.aovs.normal) names.insert(names.end(), {"normal.X", "normal.Y", "normal.Z"});
  if (layout.aovs.depth) names.emplace_back("Z");
  return names;
}

int tile_columns(const FilmLayout& layout) { return tiles_along(layout.window.width); }

int tile_count(const FilmLayout& layout) { return tile_columns(layout) * tiles_along(layout.window.height); }

Rect tile_rect(const FilmLayout& layout, int tile) {
  const int columns = tile_columns(layout);
  const Rect& window = layout.window;
  return overlap(window, {window.x + tile % columns * kTileSize, window.y + tile / columns * kTileSize,
                          kTileSize, kTileSize});
}

std::vector<int> own_tiles(const FilmLayout& layout) {
  const int columns = tile_columns(layout);
  std::vector<int> tiles;
  for (int row = 0; row < tiles_along(layout.window.height); ++row) {
    // Tiles go to the shards in turn. Each row starts at a different column, or a shard could get whole
    // columns.
    const auto shift =
        static_cast<int>(mix(static_cast<std::uint64_t>(row)) % static_cast<unsigned>(columns));
    for (int column = 0; column < columns; ++column) {
      const int turn = row * columns + (column + shift) % columns;
      if (turn % layout.shard.count == layout.shard.index - 1) tiles.push_back(row * columns + column);
    }
  }
  return tiles;
}

}  // namespace frond
