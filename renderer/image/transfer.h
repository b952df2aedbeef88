// From the values that an image file stores to linear light.
#pragma once

#include <functional>

#include "renderer/image/image_header.h"

namespace frond {

// Floats are linear. Integers follow the curves of their ICC profile, else their stated gamma, else sRGB.
// Primaries are not converted.
std::function<Color(const Color&)> transfer_to_linear(const ImageHeader& header);

}  // namespace frond
