// The readers of image_file.h.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "renderer/image/color_layer.h"
#include "renderer/image/image_file.h"
#include "renderer/image/transfer.h"
#include "renderer/platform/memory.h"
#include "scene/base/limits.h"
#include "scene/base/text.h"

namespace frond {
namespace {

// Calls `visit(color, alpha, x, y)` for each pixel in turn, with the values that the file holds.
template <class Visit>
void read_colors(ImageDecoder& decoder, const ColorLayer& layer, const Visit& visit) {
  const Rect window = decoder.header().window;
  const auto [red, green, blue] = layer.rgb;
  const auto [first, last] = std::minmax({red, green, blue, layer.alpha.value_or(red)});
  const int channels = last + 1 - first;
  decoder.read_rows(first, last + 1, [&, first = first](int y, std::span<const float> row) {
    for (int x = 0; x < window.width; ++x) {
      const auto value = [&](int channel) {
        return row[static_cast<size_t>(x * channels + channel - first)];
      };
      visit(Color(value(layer.rgb[0]), value(layer.rgb[1]), value(layer.rgb[2])),
            layer.alpha ? value(*layer.alpha) : 1, window.x + x, y);
    }
  });
}

Color& texel_of(Raster& raster, int x, int y) {
  return raster.pixels[static_cast<size_t>(y) * static_cast<size_t>(raster.width) + static_cast<size_t>(x)];
}

bool is_transposed(const ImageHeader& header) { return header.orientation >= 5 && header.orientation <= 8; }

Imath::V2i upright_place(const ImageHeader& header, const Rect& whole, int x, int y) {
  const int turn = header.orientation;
  const int across = turn == 2 || turn == 3 || turn == 7 || turn == 8 ? whole.width - 1 - x : x;
  const int down = turn == 3 || turn == 4 || turn == 6 || turn == 7 ? whole.height - 1 - y : y;
  return is_transposed(header) ? Imath::V2i(down, across) : Imath::V2i(across, down);
}

// The display window, turned as the header says, with `convert(color, x, y)` of each pixel that the file
// holds.
template <class Convert>
Raster read_upright(ImageDecoder& decoder, const ColorLayer& layer, const Convert& convert) {
  const ImageHeader& header = decoder.header();
  const Rect whole{0, 0, header.width, header.height};
  if (whole.area() > limits::kPixels.most) decoder.fail("it is past the limit on pixels");
  if (const auto bytes = static_cast<double>(whole.area() * sizeof(Color)); bytes > available_memory()) {
    decoder.fail(fmt::format("its {}x{} pixels need {} of memory, and {} is available", whole.width,
                             whole.height, format_bytes(bytes), format_bytes(available_memory())));
  }
  Raster raster{whole.width, whole.height, std::vector(whole.area(), Color(0))};
  if (is_transposed(header)) std::swap(raster.width, raster.height);
  read_colors(decoder, layer, [&](const Color& color, float, int x, int y) {
    if (x < 0 || y < 0 || x >= whole.width || y >= whole.height) return;
    const Imath::V2i at = upright_place(header, whole, x, y);
    texel_of(raster, at.x, at.y) = convert(color, x, y);
  });
  return raster;
}

float mean_of_finite_neighbors(const Raster& raster, int x, int y, int channel) {
  double sum = 0;
  int count = 0;
  for_each_pixel(overlap({x - 1, y - 1, 3, 3}, {0, 0, raster.width, raster.height}), [&](int i, int j) {
    const float value = raster.at(i, j)[channel];
    if (!std::isfinite(value)) return;
    sum += value;
    ++count;
  });
  return static_cast<float>(sum / std::max(count, 1));
}

// Infinity is light too strong for the format, so it becomes the brightest value that the image has. Any
// other value that is not finite says nothing, and its neighbours speak for it. Returns the number of such
// texels.
size_t mend_texels(Raster& raster) {
  float brightest = 0;
  for (const Color& color : raster.pixels) {
    for (const float value : {color.x, color.y, color.z}) {
      if (std::isfinite(value)) brightest = std::max(brightest, value);
    }
  }
  size_t mended = 0;
  for_each_pixel({0, 0, raster.width, raster.height}, [&](int x, int y) {
    Color& color = texel_of(raster, x, y);
    bool sound = true;
    for (int channel = 0; channel < 3; ++channel) {
      if (std::isfinite(color[channel])) continue;
      color[channel] = color[channel] > 0 ? brightest : mean_of_finite_neighbors(raster, x, y, channel);
      sound = false;
    }
    mended += sound ? 0 : 1;
  });
  return mended;
}

}  // namespace

Raster read_raster(const std::filesystem::path& path) {
  ImageDecoder decoder(path);
  const ColorLayer layer = choose_color_layer(decoder);
  const Rect window = decoder.header().window;
  const auto to_linear = transfer_to_linear(decoder.header());
  Raster raster{window.width, window.height};
  raster.pixels.reserve(window.area());
  read_colors(decoder, layer,
              [&](const Color& color, float, int, int) { raster.pixels.push_back(to_linear(color)); });
  return raster;
}

Raster read_panorama(const std::filesystem::path& path, std::vector<std::string>& notes) {
  ImageDecoder decoder(path);
  const ColorLayer layer = choose_color_layer(decoder);
  if (layer.guessed) {
    notes.push_back(fmt::format("{} has several layers that could be its picture; {} is shown", path.string(),
                                quoted_text(layer.name)));
  }
  const auto to_linear = transfer_to_linear(decoder.header());
  Raster raster =
      read_upright(decoder, layer, [&](const Color& color, int, int) { return to_linear(color); });
  if (const size_t mended = mend_texels(raster); mended > 0) {
    notes.push_back(
        fmt::format("{} has {} {} infinite or not a number; infinity is shown as the image's brightest "
                    "value, and NaN as the mean of its neighbours",
                    path.string(), mended, mended == 1 ? "texel that is" : "texels that are"));
  }
  return raster;
}

Raster read_heights(const std::filesystem::path& path) {
  constexpr float kMostTint = 0.02f;  // what compression leaves in a grey image that is stored as colour
  ImageDecoder decoder(path);
  enforce(limits::kHeights, 1.0 * decoder.header().width * decoder.header().height);
  const ColorLayer layer = choose_color_layer(decoder);
  return read_upright(decoder, layer, [&](const Color& color, int x, int y) {
    const auto refuse = [&](const std::string& cause) {
      decoder.fail(fmt::format("the pixel at {},{} {}", x, y, cause));
    };
    for (const float value : {color.x, color.y, color.z}) {
      if (!std::isfinite(value)) refuse("is infinite or not a number");
      if (value < 0 || value > 1) refuse(fmt::format("is {:g}, but heights run from 0 to 1", value));
      if (std::abs(value - color.y) > kMostTint) refuse("is coloured, but heights are grey");
    }
    return Color(color.y);
  });
}

Picture read_picture(const std::filesystem::path& path, const Tone& tone) {
  ImageDecoder decoder(path);
  const ColorLayer layer = choose_color_layer(decoder);
  const ImageHeader& header = decoder.header();
  Picture picture{header.window.width, header.window.height};
  picture.pixels.reserve(header.window.area());
  const auto level = [](float value) { return static_cast<std::uint8_t>(std::lround(value * 255)); };
  read_colors(decoder, layer, [&](const Color& color, float alpha, int x, int y) {
    picture.pixels.push_back(header.linear
                                 ? develop_pixel(color, alpha, tone, x, y)
                                 : Rgba{level(color.x), level(color.y), level(color.z), level(alpha)});
  });
  return picture;
}

Picture read_upright_picture(const std::filesystem::path& path) {
  const ImageHeader header = ImageDecoder(path).header();
  enforce(limits::kPixels, static_cast<double>(header.window.area()));
  const Picture stored = read_picture(path);
  const Rect whole{0, 0, stored.width, stored.height};
  Picture upright = stored;
  if (is_transposed(header)) std::swap(upright.width, upright.height);
  for_each_pixel(whole, [&](int x, int y) {
    const Imath::V2i at = upright_place(header, whole, x, y);
    upright.at(at.x, at.y) = stored.at(x, y);
  });
  return upright;
}

}  // namespace frond
