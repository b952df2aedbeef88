#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "scene/base/text.h"

namespace frond {
namespace {

// The fewest insertions, deletions, changes and swaps of neighbours that turn one into the other.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> older(b.size() + 1);
  std::vector<size_t> old(b.size() + 1);
  std::vector<size_t> current(b.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    std::swap(older, old);
    std::swap(old, current);
    current[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      current[j] = std::min({old[j] + 1, current[j - 1] + 1, old[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) current[j] = std::min(current[j], older[j - 2] + 1);
    }
  }
  return current.back();
}

bool is_part_of(const std::string& part, const std::string& whole) {
  return part.size() >= 3 && whole.find(part) != std::string::npos;
}

}  // namespace

std::string canonical_name(std::string_view name) {
  std::string canonical = lowercase(name);
  std::ranges::replace_if(canonical, [](char c) { return c == '-' || c == ' '; }, '_');
  if (canonical == "colour") return "color";
  if (canonical == "colours") return "colors";
  if (canonical == "centre") return "center";
  return canonical;
}

std::string suggestion(std::string_view typed, std::span<const std::string_view> names) {
  constexpr size_t kCompared = 48;
  const std::string wanted = canonical_name(typed.substr(0, kCompared));
  const size_t tolerated = (wanted.size() + 2) / 3;
  std::string_view nearest;
  size_t least = std::string::npos;
  for (const std::string_view name : names) {
    const std::string known = canonical_name(name.substr(0, kCompared));
    const size_t distance = edit_distance(wanted, known);
    const bool is_near = distance <= tolerated || is_part_of(wanted, known) || is_part_of(known, wanted);
    if (is_near && distance < least) {
      least = distance;
      nearest = name;
    }
  }
  return nearest.empty() ? "" : fmt::format("; did you mean {}?", quoted_text(nearest));
}

std::string alternatives(std::span<const std::string_view> names) {
  std::string text;
  for (size_t i = 0; i < names.size(); ++i) {
    if (i > 0) text += i + 1 == names.size() ? " or " : ", ";
    text += names[i];
  }
  return text;
}

}  // namespace frond
