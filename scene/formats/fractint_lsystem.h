// Fractint's .l files: `name {`, then a line each for `Angle n`, `Axiom word` and `x=word`, then `}`.
#pragma once

#include <filesystem>

#include "scene/base/text.h"
#include "scene/fractal/lsystem/lsystem.h"

namespace frond {

struct LSystemEntry {
  std::string name;
  Place place;
  LSystem system;
  std::optional<InputError> problem;  // why the entry cannot be used
};

inline bool is_lsystem_file(const std::filesystem::path& file) { return extension_of(file) == ".l"; }

// The entries in the order written. One bad entry never spoils the others, so this throws only for a file
// that is not text, is past a limit or has no entry.
std::vector<LSystemEntry> parse_lsystems(std::string_view bytes, const std::string& file_name);

// See choose_entry.
const LSystemEntry& find_entry(std::span<const LSystemEntry> entries, const std::optional<std::string>& name,
                               const Place& asked_at = {});

}  // namespace frond
