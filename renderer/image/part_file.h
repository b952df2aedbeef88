// Reads back an EXR that Frond wrote: a shard, a crop or a whole image.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "renderer/film/part.h"

namespace frond {

// Both throw InputError, naming the part, if it is damaged, not ours or of a later format.
Part decode_part(std::string_view bytes, const std::string& name);
Part read_part(const std::filesystem::path& path);

}  // namespace frond
