// Fractint's .ifs files: `name { numbers }` or `name (3D) { numbers }`, with 7 or 13 numbers to a map.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "scene/base/text.h"
#include "scene/fractal/ifs/code.h"

namespace frond {

// Whether the code converges is not looked at here: see convergence.h.
struct IfsEntry {
  std::string name;
  Place place;
  Code code;                          // has no maps if there is a problem
  std::optional<InputError> problem;  // why the entry cannot be used
  // Why its probabilities were left out of the code. Only random iteration needs them.
  std::optional<InputError> probability_problem;
};

// The entries in the order written. One bad entry never spoils the others, so this throws only for a file
// that is not text, is past a limit or has no entry. Rows with no name are named after the file.
std::vector<IfsEntry> parse_ifs(std::string_view bytes, const std::string& file_name);
std::vector<IfsEntry> load_ifs(const std::filesystem::path& file);

// As choose_entry, but with no name it also passes over entries that do not converge.
const IfsEntry& find_entry(std::span<const IfsEntry> entries, const std::optional<std::string>& name,
                           const Place& asked_at = {});

// Throws InputError for a code that the format cannot hold.
void require_plain_maps(const Code& code, const Place& place = {});

// An .ifs file that reads back as exactly these maps. Names are made legal and distinct, and missing
// probabilities are filled in. The format has no rules, so a comment notes them.
std::string format_ifs(std::span<const Code> codes);

}  // namespace frond
