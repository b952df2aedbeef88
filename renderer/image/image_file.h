// Image files. The extension picks the format: linear .exr, or 8-bit sRGB .png and .jpg.
#pragma once

#include <filesystem>
#include <span>

#include "renderer/film/picture.h"
#include "renderer/film/record.h"
#include "scene/base/raster.h"

namespace frond {

enum class ImageFormat { kExr, kPng, kJpeg };

// Throws InputError for an unknown extension.
ImageFormat image_format(const std::filesystem::path& path);

// Also throws if the format cannot hold the film's transparency.
void check_format(const std::filesystem::path& path, const FilmLayout& layout);

// Throws InputError if the format cannot hold that many pixels, or cannot be written to that kind of file.
// Loads any library that it needs.
void check_capacity(const std::filesystem::path& path, const Rect& window);

// One row of the film's EXR, in the order of part_channels.
void read_part_row(const Film& film, int y, std::span<float> row);

// No older file is replaced until all the new ones are safely on the disk.
void write_images(std::span<const std::filesystem::path> paths, const Film& film, const Record& record);

// In one of the 8-bit formats, with alpha only if the picture needs it. An empty record is left out.
void write_picture(const std::filesystem::path& path, const Picture& picture, const Record& record = {});

// The readers take any format that OpenImageIO does, and show a file's colour layer.

// The pixels that the file holds, made linear. Throws InputError.
Raster read_raster(const std::filesystem::path& path);

// The whole image, upright and linear, and black where the file holds no pixels. Values that are not finite
// are replaced, and `notes` is told. Throws InputError.
Raster read_panorama(const std::filesystem::path& path, std::vector<std::string>& notes);

// The whole image, upright and linear. What is negative or not finite becomes black. Throws InputError.
Raster read_texture(const std::filesystem::path& path);

// The whole of a grey image, upright, with its values as stored in all three channels: integers run from 0 to
// 1, and no curve is applied. A gap in a survey is kNoHeight. Throws InputError, also for colour.
Raster read_heights(const std::filesystem::path& path);

// An 8-bit image as it is; any other developed with `tone`. Throws InputError.
Picture read_picture(const std::filesystem::path& path, const Tone& tone = {});

// The same, turned as its Exif orientation says.
Picture read_upright_picture(const std::filesystem::path& path);

}  // namespace frond
