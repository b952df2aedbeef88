// An image file that a scene names.
#pragma once

#include <filesystem>
#include <memory>

#include "scene/base/error.h"
#include "scene/base/raster.h"

namespace frond {

struct NamedImage {
  std::filesystem::path file;
  Place place;
  std::shared_ptr<const Raster> pixels;  // read after the scene, by a layer that has the codecs

  bool operator==(const NamedImage& other) const { return file == other.file && pixels == other.pixels; }
};

}  // namespace frond
