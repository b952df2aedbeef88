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

// Turns a Raster or a Picture as the header says.
template <class Image>
Image upright(Image stored, int orientation) {
  if (orientation < 2 || orientation > 8) return stored;
  const bool is_transposed = orientation >= 5;
  const bool flips_x = orientation == 2 || orientation == 3 || orientation >= 7;
  const bool flips_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image turned = stored;
  if (is_transposed) std::swap(turned.width, turned.height);
  for_each_pixel({0, 0, stored.width, stored.height}, [&](int x, int y) {
    const int across = flips_x ? stored.width - 1 - x : x, down = flips_y ? stored.height - 1 - y : y;
    (is_transposed ? turned.at(down, across) : turned.at(across, down)) = stored.at(x, y);
  });
  return turned;
}

// Memory that is only reserved costs nothing until pixels arrive, so a damaged file is refused cheaply.
template <class Pixel>
void reserve_pixels(const ImageDecoder& decoder, const Rect& size, std::vector<Pixel>& pixels) {
  if (size.area() > limits::kPixels.most) decoder.fail("it is past the limit on pixels");
  const double copies = decoder.header().orientation > 1 ? 2 : 1;
  if (const double bytes = copies * static_cast<double>(size.area() * sizeof(Pixel));
      bytes > available_memory()) {
    decoder.fail(fmt::format("its {}x{} pixels need {} of memory, and {} is available", size.width,
                             size.height, format_bytes(bytes), format_bytes(available_memory())));
  }
  pixels.reserve(size.area());
}

// The display window, upright, with `convert(color, x, y)` of each pixel that the file holds.
template <class Convert>
Raster read_upright(ImageDecoder& decoder, const ColorLayer& layer, const Convert& convert) {
  const Rect whole{0, 0, decoder.header().width, decoder.header().height};
  Raster raster{whole.width, whole.height, {}, decoder.header().white};
  reserve_pixels(decoder, whole, raster.pixels);
  read_colors(decoder, layer, [&](const Color& color, float, int x, int y) {
    if (x < 0 || y < 0 || x >= whole.width || y >= whole.height) return;
    raster.pixels.resize(Rect{0, 0, whole.width, y + 1}.area(), Color(0));
    raster.at(x, y) = convert(color, x, y);
  });
  raster.pixels.resize(whole.area(), Color(0));
  return upright(std::move(raster), decoder.header().orientation);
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
// other value that is not finite becomes the mean of its neighbours. Returns the number of such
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
    Color& color = raster.at(x, y);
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
  reserve_pixels(decoder, window, raster.pixels);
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

Raster read_texture(const std::filesystem::path& path) {
  ImageDecoder decoder(path);
  enforce(limits::kTexels, 1.0 * decoder.header().width * decoder.header().height);
  const ColorLayer layer = choose_color_layer(decoder);
  const auto to_linear = transfer_to_linear(decoder.header());
  const auto sound = [](float value) { return std::isfinite(value) ? std::max(value, 0.0f) : 0; };
  return read_upright(decoder, layer, [&](const Color& stored, int, int) {
    const Color color = to_linear(stored);
    return Color(sound(color.x), sound(color.y), sound(color.z));
  });
}

Raster read_heights(const std::filesystem::path& path) {
  constexpr float kMostTint = 0.02f;  // what compression leaves in a grey image that is stored as colour
  ImageDecoder decoder(path);
  enforce(limits::kHeights, 1.0 * decoder.header().width * decoder.header().height);
  const ColorLayer layer = choose_color_layer(decoder);
  const ImageHeader& header = decoder.header();
  // Untagged surveys mark their gaps with the lowest value of their type, which for integers is read as -1 or
  // less.
  const auto is_gap = [&](float value) {
    const double stored = header.white > 0 ? std::round(value * header.white) : value;
    if (header.no_data && (std::isnan(*header.no_data)
                               ? std::isnan(stored)
                               : std::abs(stored - *header.no_data) <= 1e-7 * std::abs(*header.no_data)))
      return true;
    return header.white > 0 ? value <= -1 : std::isfinite(value) && value < -1e30f;
  };
  return read_upright(decoder, layer, [&](const Color& color, int x, int y) {
    if (std::abs(color.x - color.y) > kMostTint || std::abs(color.z - color.y) > kMostTint)
      decoder.fail(
          fmt::format("the pixel at {},{} is coloured, but heights are grey, and so are densities", x, y));
    return Color(is_gap(color.y) ? kNoHeight : color.y);
  });
}

Picture read_picture(const std::filesystem::path& path, const Tone& tone) {
  ImageDecoder decoder(path);
  const ColorLayer layer = choose_color_layer(decoder);
  const ImageHeader& header = decoder.header();
  Picture picture{header.window.width, header.window.height};
  reserve_pixels(decoder, header.window, picture.pixels);
  const auto level = [](float value) {
    return static_cast<std::uint8_t>(std::lround(std::max(value, 0.0f) * 255));
  };
  read_colors(decoder, layer, [&](const Color& color, float alpha, int x, int y) {
    picture.pixels.push_back(header.linear
                                 ? develop_pixel(color, alpha, tone, x, y)
                                 : Rgba{level(color.x), level(color.y), level(color.z), level(alpha)});
  });
  return picture;
}

Picture read_upright_picture(const std::filesystem::path& path) {
  return upright(read_picture(path), ImageDecoder(path).header().orientation);
}

}  // namespace frond
