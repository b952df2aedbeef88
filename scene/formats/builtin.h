// The codes that Frond knows by name, and those in a file.
#pragma once

#include <string_view>
#include <vector>

#include "scene/formats/fractint.h"
#include "scene/fractal/fractal.h"

namespace frond {

struct NamedFractal {
  std::string name;
  Fractal fractal;
  std::optional<InputError> problem;  // why it cannot be used
};

// From assets/codes.ifs and the recipes for groups.
const std::vector<NamedFractal>& builtin_codes();

// Those of a Fractint or flame file. With no file, the built-in codes.
std::vector<NamedFractal> entries_of(const std::filesystem::path& file);

// Ignores letter case, takes '-', '_' and ' ' alike, and knows short names such as "sponge". Throws an
// InputError at `asked_at` that suggests the nearest name.
const Fractal& builtin_code(std::string_view name, const Place& asked_at = {});

}  // namespace frond
