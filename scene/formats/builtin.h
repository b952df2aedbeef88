// The codes that Frond knows by name, from assets/codes.ifs and the recipes for groups.
#pragma once

#include <string_view>
#include <vector>

#include "scene/formats/fractint.h"

namespace frond {

const std::vector<IfsEntry>& builtin_codes();

// Those of a Fractint or flame file. With no file, the built-in codes.
std::vector<IfsEntry> entries_of(const std::filesystem::path& file);

// Ignores letter case, takes '-', '_' and ' ' alike, and knows short names such as "sponge". Throws an
// InputError at `asked_at` that suggests the nearest name.
const Code& builtin_code(std::string_view name, const Place& asked_at = {});

}  // namespace frond
