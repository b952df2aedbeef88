// Reading the files that a user names.
#pragma once

#include <filesystem>
#include <string>

#include "scene/base/limits.h"

namespace frond {

// All the bytes of a regular file or a pipe. Throws InputError, at the place that names the file, if it
// cannot be read or is past the limit.
std::string read_file(const std::filesystem::path& file, const Limit& limit = limits::kFileBytes,
                      const Place& named_at = {});

}  // namespace frond
