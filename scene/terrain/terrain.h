// `ground.terrain`, as the scene gives it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>

#include "scene/base/error.h"
#include "scene/base/raster.h"

namespace frond {

// The stored heights that become the foot and the top of the relief.
struct HeightRange {
  bool is_auto = false;  // the image's own lowest and highest
  Vec2 ends{0};

  bool operator==(const HeightRange&) const = default;
};

struct Terrain {
  double relief = 1;       // how far the hills rise over the ground's height
  double size = 10;        // across the largest hills, or across the image in x
  double roughness = 0.5;  // 0 to 1
  std::uint64_t seed = 0;
  std::filesystem::path image;            // in place of the seed
  std::shared_ptr<const Raster> heights;  // its pixels, which are read after the scene
  Place place;                            // of `image`
  std::optional<HeightRange> range;
};

}  // namespace frond
