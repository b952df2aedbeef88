#include "renderer/image/image_file.h"

#include <algorithm>
#include <list>

#include "renderer/image/encoders.h"
#include "renderer/image/metadata.h"
#include "renderer/image/oiio_module.h"
#include "scene/base/text.h"

namespace frond {
namespace {

void encode_part(AtomicFile& file, const Film& film, const Record& record) {
  const FilmLayout& layout = film.layout();
  const ImageHeader header{.width = layout.width,
                           .height = layout.height,
                           .window = layout.window,
                           .channels = part_channels(layout, film.is_denoised()),
                           .attributes = part_attributes(film, record)};
  encode_exr(file, header, [&](int y, std::span<float> row) { read_part_row(film, y, row); });
}

void encode_srgb(AtomicFile& file, const Rect& window, bool alpha, const Record& record,
                 const RowSource<Rgba>& source) {
  const ImageFormat format = image_format(file.path());
  if (format == ImageFormat::kExr) throw InputError(file.path().string() + ": expected a .png or a .jpg");
  const ImageHeader header{.window = window,
                           .channels = channel_names({.alpha = alpha && format != ImageFormat::kJpeg}),
                           .linear = false,
                           .attributes = record_attributes(record, format)};
  (format == ImageFormat::kPng ? encode_png : encode_jpeg)(file, header, source);
}

void encode_film(AtomicFile& file, const Film& film, const Record& record) {
  if (image_format(file.path()) == ImageFormat::kExr) return encode_part(file, film, record);
  encode_srgb(file, film.layout().window, film.layout().alpha, record,
              [&](int y, std::span<Rgba> row) { develop_row(film, record.tone, y, row); });
}

}  // namespace

void read_part_row(const Film& film, int y, std::span<float> row) {
  if (!film.is_denoised()) return film.read_row(y, row);
  std::vector<float> means(static_cast<size_t>(film.layout().window.width) * film.channels());
  film.read_row(y, means);
  const float* pixel = means.data();
  float* out = row.data();
  for (const Color& color : film.denoised_row(y)) {
    out = std::copy_n(color.getValue(), 3, out);
    out = std::copy(pixel + 3, pixel + film.channels(), out);
    out = std::copy_n(pixel, 3, out);
    pixel += film.channels();
  }
}

ImageFormat image_format(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  if (extension == ".exr") return ImageFormat::kExr;
  if (extension == ".png") return ImageFormat::kPng;
  if (extension == ".jpg" || extension == ".jpeg") return ImageFormat::kJpeg;
  throw InputError("cannot write " + path.string() + ": expected a name that ends in .exr, .png or .jpg");
}

void check_format(const std::filesystem::path& path, const FilmLayout& layout) {
  if (image_format(path) == ImageFormat::kJpeg && layout.alpha) {
    throw InputError("cannot write " + path.string() + ": a JPEG cannot be transparent; use .png or .exr");
  }
}

void check_capacity(const std::filesystem::path& path, const Rect& window) {
  constexpr int kLongestJpeg = 65'500;
  const ImageFormat format = image_format(path);
  if (format == ImageFormat::kJpeg && std::max(window.width, window.height) > kLongestJpeg) {
    throw InputError("cannot write " + path.string() +
                     ": a JPEG has at most 65500 pixels along a side; use .png");
  }
  if (format == ImageFormat::kJpeg) oiio_module();
  if (format == ImageFormat::kExr && !allows_seeking(path)) {
    throw InputError(
        "cannot write " + path.string() +
        ": an EXR cannot go to a pipe or a terminal, since its index is filled in last; use a file, or .png");
  }
}

void write_images(std::span<const std::filesystem::path> paths, const Film& film, const Record& record) {
  std::list<AtomicFile> files;
  for (const std::filesystem::path& path : paths) encode_film(files.emplace_back(path), film, record);
  for (AtomicFile& file : files) file.finish();
  for (AtomicFile& file : files) file.commit();
}

void write_picture(const std::filesystem::path& path, const Picture& picture, const Record& record) {
  const bool alpha = std::any_of(picture.pixels.begin(), picture.pixels.end(),
                                 [](const Rgba& pixel) { return pixel[3] < 255; });
  AtomicFile file(path);
  encode_srgb(file, {0, 0, picture.width, picture.height}, alpha, record,
              [&](int y, std::span<Rgba> row) { std::copy_n(&picture.at(0, y), row.size(), row.begin()); });
  file.commit();
}

}  // namespace frond
