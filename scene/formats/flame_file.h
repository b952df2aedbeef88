// .flame and .flam3 files, as flam3, Apophysis, Fractorium and JWildfire write them.
#pragma once

#include <filesystem>
#include <span>

#include "scene/base/error.h"
#include "scene/fractal/flame/flame.h"

namespace frond {

struct FlameEntry {
  std::string name;
  Place place;
  Flame flame;
  std::optional<InputError> problem;  // why it cannot be drawn; it names each variation that Frond lacks
};

// By its extension.
bool is_flame_file(const std::filesystem::path& file);

// One bad flame never spoils the others, so this throws only for a file that is not text, is past a limit or
// has no flame. A flame with no name is named after the file.
std::vector<FlameEntry> parse_flames(std::string_view bytes, const std::string& file_name);

// See choose_entry.
const FlameEntry& find_flame(std::span<const FlameEntry> entries, const std::optional<std::string>& name,
                             const Place& asked_at = {});

}  // namespace frond
