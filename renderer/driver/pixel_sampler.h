// Where a film's samples come from.
#pragma once

#include <functional>
#include <span>

#include "scene/base/sample.h"

namespace frond {

// Has the contract of sample_pixels.
using PixelSampler = std::function<void(std::span<const PixelRun> runs)>;

}  // namespace frond
