// OpenEXR's C++ reader, which OpenImageIO uses, allocates whatever a damaged header claims before it finds
// that the file is too short. Its core library checks first.
#pragma once

#include <istream>

namespace frond {

// Whether each attribute is as long as it says and lies within the file, and the pixels are within limits.
bool exr_header_is_sound(std::istream& file);

}  // namespace frond
