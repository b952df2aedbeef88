#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "scene/base/text.h"
#include "scene/formats/fractint_rows.h"
#include "scene/fractal/ifs/orbit.h"

namespace frond {
namespace {

std::string distinct_name(const std::string& wanted, std::set<std::string>& taken) {
  std::string stem;
  for (std::string_view rest = trimmed(wanted); !rest.empty();) {
    const char32_t c = take_character(rest);
    const bool is_legal =
        c >= ' ' && std::u32string_view(U";{}()").find(plain_character(c)) == std::string::npos;
    append_character(stem, is_legal ? c : U'_');
  }
  if (stem.empty()) stem = "object";
  std::string name = stem;
  for (int n = 2; !taken.insert(lowercase(name)).second; ++n) name = fmt::format("{}-{}", stem, n);
  return name;
}

}  // namespace

std::vector<double> row_of_map(const Affine& map, bool planar) {
  const int size = planar ? 2 : 3;
  std::vector<double> numbers;
  for (int i = 0; i < size; ++i) numbers.insert(numbers.end(), map.linear[i], map.linear[i] + size);
  for (int i = 0; i < size; ++i) numbers.push_back(map.offset[i]);
  return numbers;
}

void require_plain_maps(const Code& code, const Place& place) {
  if (is_nonlinear(code))
    throw InputError(place, "an .ifs file cannot hold a group, a flame or any map that is not affine");
  if (!is_affine(code))
    throw InputError(place, "an .ifs file cannot hold a Julia set, whose maps are not affine");
  if (!code.edges.empty())
    throw InputError(place, "an .ifs file cannot hold the sets of a graph-directed code");
}

std::string format_ifs(std::span<const Code> codes) {
  std::string text;
  std::set<std::string> taken;
  for (const Code& code : codes) {
    require_plain_maps(code);
    if (!text.empty()) text += '\n';
    text += fmt::format("{}{} {{\n", distinct_name(code.name, taken), code.planar ? "" : " (3D)");
    if (!code.rules.empty()) text += "  ; Its rules are left out, since this format has none.\n";
    const std::vector<double> probabilities = code.probabilities.empty() ? shares(code) : code.probabilities;
    for (size_t i = 0; i < code.maps.size(); ++i) {
      text += ' ';
      // Adding zero turns -0 into 0.
      for (const double number : row_of_map(affine_part(code.maps[i]), code.planar))
        text += fmt::format(" {}", number + 0.0);
      text += fmt::format(" {}\n", probabilities[i]);
    }
    text += "}\n";
  }
  return text;
}

}  // namespace frond
