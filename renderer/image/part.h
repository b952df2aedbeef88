// An EXR of ours, read back: a shard, a crop or a whole image.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "renderer/film/film.h"
#include "renderer/film/record.h"

namespace frond {

struct Part {
  std::string name;  // for messages
  Film film;         // its channels, without counts, and never denoised
  Record record;
};

// Both throw InputError, naming the part, if it is damaged, not ours or of a later format.
Part decode_part(std::string_view bytes, const std::string& name);
Part read_part(const std::filesystem::path& path);

}  // namespace frond
