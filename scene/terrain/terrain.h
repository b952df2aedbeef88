// `ground.terrain`, as the scene gives it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>

#include "scene/base/error.h"
#include "scene/base/raster.h"

namespace frond {

struct Terrain {
  double relief = 1;       // how far the hills rise over the ground's height
  double size = 10;        // across the largest hills, or across the image in x
  double roughness = 0.5;  // 0 to 1
  std::uint64_t seed = 0;
  std::filesystem::path image;            // in place of the seed
  std::shared_ptr<const Raster> heights;  // its values, which the caller of the reader has to fill in
  Place place;                            // of `image`
};

}  // namespace frond
