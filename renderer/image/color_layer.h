// Which of an image file's channels hold its picture.
#pragma once

#include <array>
#include <optional>

#include "renderer/image/decoder.h"

namespace frond {

struct ColorLayer {
  std::string name;          // empty for channels that belong to no layer
  std::array<int, 3> rgb{};  // the same channel three times for grey
  std::optional<int> alpha;
  bool guessed = false;  // another layer has as good a claim
};

// Leaves the decoder at the part that holds the layer.
ColorLayer choose_color_layer(ImageDecoder& decoder);

}  // namespace frond
