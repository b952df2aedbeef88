// Choosing an entry of an .ifs, .l or flame file. An entry has a `name`, a `place` and perhaps a `problem`.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "scene/base/text.h"

namespace frond {

// The first of that name, in any letter case; with no name, the first that has no problem. Throws the entry's
// problem, or an error at `asked_at` that suggests the nearest name.
template <class Entry>
const Entry& choose_entry(std::span<const Entry> entries, const std::optional<std::string>& name,
                          const Place& asked_at, std::string_view noun = "entry",
                          std::string_view plural = "entries") {
  const auto found = std::ranges::find_if(entries, [&](const Entry& entry) {
    return name ? lowercase(entry.name) == lowercase(trimmed(*name)) : !entry.problem;
  });
  if (found == entries.end() && name) {
    std::vector<std::string_view> names;
    for (const Entry& entry : entries) names.emplace_back(entry.name);
    std::string advice = suggestion(*name, names);
    if (advice.empty()) advice = fmt::format("; `render ifs list FILE` shows its {}", plural);
    throw InputError(asked_at, fmt::format("{} has no {} {}{}", entries.front().place.source->name, noun,
                                           quoted_text(*name), advice));
  }
  const Entry& entry = found == entries.end() ? entries.front() : *found;
  if (entry.problem) throw InputError(*entry.problem);
  return entry;
}

}  // namespace frond
