// Structure Synth's .es files.
#pragma once

#include <filesystem>

#include "scene/base/text.h"
#include "scene/fractal/eisenscript/eisenscript.h"

namespace frond {

inline bool is_script_file(const std::filesystem::path& file) { return extension_of(file) == ".es"; }

// `seed` replaces the script's. Throws InputError, at the mistake.
EisenScript parse_script(const std::shared_ptr<const Source>& source, std::optional<std::uint64_t> seed = {});

}  // namespace frond
