// Which pixels of an image a film holds, and what it keeps for each.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "scene/scene.h"

namespace frond {

// In pixels, from the top left of the whole image.
struct Rect {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  int right() const { return x + width; }
  int bottom() const { return y + height; }
  size_t area() const { return static_cast<size_t>(width) * static_cast<size_t>(height); }
  bool operator==(const Rect&) const = default;
};

template <class Visit>
void for_each_pixel(const Rect& rect, Visit&& visit) {
  for (int y = rect.y; y < rect.bottom(); ++y) {
    for (int x = rect.x; x < rect.right(); ++x) visit(x, y);
  }
}

// Has no area if they do not meet.
Rect overlap(const Rect& a, const Rect& b);

// As --crop takes it: X,Y,W,H.
std::string to_string(const Rect& rect);

struct Shard {
  int index = 1;  // from 1
  int count = 1;

  bool operator==(const Shard&) const = default;
};

inline constexpr int kMostShards = 10'000;

// As --shard takes it: I/N.
std::string to_string(const Shard& shard);

struct FilmLayout {
  int width = 0;  // of the whole image
  int height = 0;
  Rect window;  // the whole image, or a crop
  Shard shard;  // which of the window's tiles
  bool alpha = false;
  Aovs aovs;
  bool variance = false;           // for adaptive sampling
  bool ignores_neighbors = false;  // in adaptive sampling, as release 1.0 did, whose checkpoints have this

  Rect whole() const { return {0, 0, width, height}; }
  bool operator==(const FilmLayout&) const = default;
};

// The whole image, with what the scene asks for and what its denoising needs.
FilmLayout layout_for(const Scene& scene);

// Whether a layout that came from a file makes sense and is within the limits.
bool is_valid(const FilmLayout& layout);

// R, G and B, then those of A, albedo.R/G/B, normal.X/Y/Z and Z that the layout has.
std::vector<std::string> channel_names(const FilmLayout& layout);

// Tiles cover the window row by row. Their size and their owners are part of the stored formats.
inline constexpr int kTileSize = 16;

int tile_columns(const FilmLayout& layout);
int tile_count(const FilmLayout& layout);
Rect tile_rect(const FilmLayout& layout, int tile);

// The tiles of the layout's shard, in rising order.
std::vector<int> own_tiles(const FilmLayout& layout);

}  // namespace frond
