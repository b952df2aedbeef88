// A record as the attributes of an image file. docs/files.md lists them.
#pragma once

#include "renderer/film/record.h"
#include "renderer/image/image_file.h"
#include "renderer/image/image_header.h"

namespace frond {

using Attributes = std::map<std::string, std::string>;

// What people read: the version, the scene, the overrides and the samples.
Attributes record_attributes(const Record& record, ImageFormat format);

// Those, and what `render merge` needs.
Attributes part_attributes(const Film& film, const Record& record);

// The film's channels, and if it is denoised then noisy.R/G/B, which hold its means.
std::vector<std::string> part_channels(const FilmLayout& layout, bool denoised);

struct PartHeader {
  bool denoised = false;
  FilmLayout layout;
  Record record;
  std::uint64_t checksum = 0;
};

// Throws InputError, naming the part.
PartHeader parse_part_header(const ImageHeader& header, const std::string& name);

// Covers the film's channels, its place in the image, and all of the record but the version.
std::uint64_t part_checksum(const Film& film, const Record& record);

}  // namespace frond
