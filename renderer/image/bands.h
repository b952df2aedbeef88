// Compresses the bands of an image on every core, and writes them in order.
#pragma once

#include <functional>
#include <string>

#include "renderer/film/layout.h"

namespace frond {

struct PackedBand {
  Rect rect;
  std::string bytes;
  unsigned long checksum = 0;  // for a format that has one
};

// `pack` fills in a band of at most `rows` rows, and `write` gets the bands from top to bottom.
void pack_bands(const Rect& window, int rows, size_t row_bytes, const std::function<void(PackedBand&)>& pack,
                const std::function<void(const PackedBand&)>& write);

}  // namespace frond
