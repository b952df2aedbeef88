#include "scene/formats/builtin.h"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "scene/base/assets.h"
#include "scene/base/files.h"
#include "scene/base/text.h"
#include "scene/formats/flame_file.h"
#include "scene/formats/fractint_lsystem.h"
#include "scene/fractal/group/recipes.h"

namespace frond {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kShortNames{{
    {"apollonian", "apollonian-gasket"},
    {"apollonian-packing", "soddy-packing"},
    {"soddy", "soddy-packing"},
    {"carpet", "sierpinski-carpet"},
    {"menger", "menger-sponge"},
    {"octahedron", "octahedron-flake"},
    {"pyramid", "sierpinski-pyramid"},
    {"sponge", "menger-sponge"},
}};

std::vector<NamedFractal> named_fractals(const std::vector<IfsEntry>& entries) {
  std::vector<NamedFractal> all;
  all.reserve(entries.size());
  for (const IfsEntry& entry : entries) all.push_back({entry.name, AffineIfs{entry.code}, entry.problem});
  return all;
}

}  // namespace

const std::vector<NamedFractal>& builtin_codes() {
  static const std::vector<NamedFractal> entries = [] {
    std::vector<NamedFractal> all = named_fractals(parse_ifs(asset("codes.ifs"), "codes.ifs"));
    for (const KleinianGroup& group : builtin_groups()) all.push_back({group.code.name, group});
    return all;
  }();
  return entries;
}

std::vector<NamedFractal> entries_of(const std::filesystem::path& file) {
  std::vector<NamedFractal> entries;
  if (is_lsystem_file(file)) {
    for (const LSystemEntry& entry : parse_lsystems(read_file(file), file.string()))
      entries.push_back({entry.name, entry.system, entry.problem});
    return entries;
  }
  if (!is_flame_file(file)) return file.empty() ? builtin_codes() : named_fractals(load_ifs(file));
  for (const FlameEntry& entry : parse_flames(read_file(file, limits::kFlameFileBytes), file.string()))
    entries.push_back({entry.name, solid_flame(entry.flame), entry.problem});
  return entries;
}

const Fractal& builtin_code(std::string_view name, const Place& asked_at) {
  std::string wanted = canonical_name(trimmed(name));
  std::vector<std::string_view> names;
  for (const auto& [short_name, full_name] : kShortNames) {
    if (wanted == short_name) wanted = canonical_name(full_name);
    names.push_back(short_name);
  }
  for (const NamedFractal& entry : builtin_codes()) {
    if (canonical_name(entry.name) == wanted) return entry.fractal;
    names.push_back(entry.name);
  }
  std::string advice =
      wanted.ends_with(".ifs") ? "; for a file, write {file: PATH}" : suggestion(name, names);
  if (advice.empty()) advice = "; `render ifs list` shows them";
  throw InputError(asked_at, fmt::format("there is no built-in code {}{}", quoted_text(name), advice));
}

}  // namespace frond
