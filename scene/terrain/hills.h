// Random hills.
#pragma once

#include "scene/terrain/height_field.h"

namespace frond {

// The largest hills are this many cells across.
inline constexpr std::int64_t kCellsPerHill = 256;

// A square of heights from 0 to 1 that repeats without a seam. Its side is a power of two.
HeightGrid random_hills(std::uint64_t seed, double roughness);

}  // namespace frond
