// Where a film's samples come from.
#pragma once

#include <functional>
#include <span>

#include "scene/base/sample.h"

namespace frond {

// Has the contract of sample_pixel.
using PixelSampler = std::function<void(int x, int y, int first, std::span<Sample> samples)>;

}  // namespace frond
