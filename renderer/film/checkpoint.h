// A film stored so that its render can go on. docs/files.md gives the format.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "renderer/film/film.h"

namespace frond {

struct Checkpoint {
  std::uint64_t fingerprint = 0;
  Film film;
};

void write_checkpoint(const std::filesystem::path& path, const Film& film, std::uint64_t fingerprint);

// Both throw InputError, naming the file, if it is damaged, not a checkpoint or of a later format.
Checkpoint decode_checkpoint(std::string_view bytes, const std::string& name);
Checkpoint read_checkpoint(const std::filesystem::path& path);

}  // namespace frond
