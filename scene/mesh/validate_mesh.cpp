#include "scene/mesh/validate_mesh.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <sstream>
#include <vector>

#include "scene/base/limits.h"
#include "scene/base/text.h"

namespace frond {
namespace {

struct PlyProperty {
  size_t count_bytes = 0;  // of a list's length; zero for a single value
  size_t bytes = 0;
};

struct PlyElement {
  std::string name;
  std::int64_t count = 0;
  std::vector<PlyProperty> properties;
};

size_t bytes_of_type(const std::string& type) {
  const auto is_any = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, type) > 0;
  };
  if (is_any({"char", "uchar", "int8", "uint8"})) return 1;
  if (is_any({"short", "ushort", "int16", "uint16"})) return 2;
  if (is_any({"int", "uint", "int32", "uint32", "float", "float32"})) return 4;
  if (is_any({"double", "float64"})) return 8;
  throw InputError("its header has the unknown type " + quoted_text(type));
}

struct PlyHeader {
  std::string format;
  std::vector<PlyElement> elements;
};

PlyHeader read_ply_header(std::istream& file) {
  PlyHeader header;
  for (std::string line; std::getline(file, line);) {
    std::istringstream words(line);
    std::string keyword, type, count_type;
    words >> keyword;
    if (keyword == "end_header") return header;
    if (keyword == "format") words >> header.format;
    if (keyword == "element") {
      PlyElement& element = header.elements.emplace_back();
      if (!(words >> element.name >> element.count) || element.count < 0)
        throw InputError("its header has an element without a count");
      enforce(limits::kTriangles, static_cast<double>(element.count) / 3);
    }
    if (keyword != "property" || header.elements.empty()) continue;
    if (words >> type && type == "list") words >> count_type >> type;
    header.elements.back().properties.push_back(
        {count_type.empty() ? 0 : bytes_of_type(count_type), bytes_of_type(type)});
  }
  throw InputError("it has no whole PLY header");
}

// Reads one value of that size. Only a list's length needs to come out right.
double next_ply_value(std::istream& file, const std::string& format, size_t bytes) {
  double value = 0;
  if (format == "ascii") return file >> value ? value : 0;
  for (size_t i = 0; i < bytes; ++i)
    value += std::ldexp(file.get(), 8 * static_cast<int>(format == "binary_big_endian" ? bytes - 1 - i : i));
  return value;
}

void validate_ply(const std::string& bytes) {
  std::istringstream file(bytes);
  const auto [format, elements] = read_ply_header(file);
  for (const PlyElement& element : elements) {
    for (std::int64_t row = 0; row < element.count; ++row) {
      for (const PlyProperty& property : element.properties) {
        const double length =
            property.count_bytes == 0 ? 1 : next_ply_value(file, format, property.count_bytes);
        if (length < 1) file.setstate(std::ios::failbit);
        for (std::int64_t i = 0; file && static_cast<double>(i) < length; ++i)
          next_ply_value(file, format, property.bytes);
      }
      if (!file || element.properties.empty()) {
        throw InputError(fmt::format("{} {} of {} is missing or damaged", quoted_text(element.name), row + 1,
                                     element.count));
      }
    }
  }
}

// Assimp skips a vertex that it cannot read, and so shifts all later ones.
void validate_obj(const std::string& text) {
  std::istringstream file(text);
  int number = 0;
  for (std::string line; std::getline(file, line);) {
    ++number;
    if (line.size() < 2 || (line[0] != 'v' && line[0] != 'f') || (line[1] != ' ' && line[1] != '\t'))
      continue;
    for (std::string more; line.ends_with('\\') && std::getline(file, more); ++number)
      line.replace(line.size() - 1, 1, ' ' + more);
    std::istringstream words(line.substr(1, line.find('#') - 1));
    int count = 0;
    for (std::string word; words >> word; ++count) {
      double value = 0;
      const char* const end =
          word.data() + std::min(word.size(), line[0] == 'f' ? word.find('/') : word.size());
      const auto [stop, error] = std::from_chars(word.data() + (word[0] == '+' ? 1 : 0), end, value);
      if (error != std::errc() || stop != end)
        throw InputError(fmt::format("line {}: expected a number, found {}", number, quoted_text(word)));
    }
    if (count < 3) throw InputError(fmt::format("line {}: expected three numbers or more", number));
  }
}

}  // namespace

std::string validated_mesh(std::string_view kind, std::string bytes) {
  if (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  if (kind == ".ply") validate_ply(bytes);
  if (kind == ".obj") validate_obj(bytes);
  const bool is_text_stl =
      kind == ".stl" && bytes.starts_with("solid") && bytes.find('\0') == std::string::npos;
  if (is_text_stl && bytes.find("endsolid", bytes.rfind("endfacet")) == std::string::npos)
    throw InputError("it stops before its 'endsolid'");
  return bytes;
}

}  // namespace frond
