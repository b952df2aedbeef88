#include "renderer/film/exr_screen.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>

#include "scene/base/limits.h"

namespace frond {
namespace {

std::string read_name(std::istream& file) {
  std::string name;
  std::getline(file, name, '\0');
  return name;
}

std::int64_t read_integer(std::istream& file) {
  std::int32_t value = 0;  // little-endian, as on every processor that Frond runs on
  file.read(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}

// Reads a value as OpenEXR would, which for most types ignores the stated size.
void skip_value(std::istream& file, const std::string& type, std::int64_t size) {
  static const std::map<std::string, int> kSizes{{"box2f", 16},
                                                 {"box2i", 16},
                                                 {"chromaticities", 32},
                                                 {"compression", 1},
                                                 {"deepImageState", 1},
                                                 {"double", 8},
                                                 {"envmap", 1},
                                                 {"float", 4},
                                                 {"int", 4},
                                                 {"keycode", 28},
                                                 {"lineOrder", 1},
                                                 {"m33d", 72},
                                                 {"m33f", 36},
                                                 {"m44d", 128},
                                                 {"m44f", 64},
                                                 {"rational", 8},
                                                 {"tiledesc", 9},
                                                 {"timecode", 8},
                                                 {"v2d", 16},
                                                 {"v2f", 8},
                                                 {"v2i", 8},
                                                 {"v3d", 24},
                                                 {"v3f", 12},
                                                 {"v3i", 12}};
  if (type == "chlist") {
    while (!read_name(file).empty()) file.ignore(16);
  } else if (const auto fixed = kSizes.find(type); fixed != kSizes.end()) {
    file.ignore(fixed->second);
  } else {
    file.ignore(type == "floatvector" ? size / 4 * 4 : size);
  }
}

bool window_is_within_limits(std::istream& file) {
  std::array<std::int64_t, 4> corners{};
  for (std::int64_t& corner : corners) corner = read_integer(file);
  return std::ranges::all_of(corners, [](std::int64_t at) { return std::abs(at) <= limits::kSide.most; });
}

// Those of one part, from the attribute whose name has just been read.
bool attributes_are_sound(std::istream& file, std::string name) {
  for (; !name.empty(); name = read_name(file)) {
    const std::string type = read_name(file);
    const std::int64_t size = read_integer(file);
    const std::streamoff start = file.tellg();
    if (!file || size < 0) return false;
    if (name != "dataWindow") {
      skip_value(file, type, size);
    } else if (!window_is_within_limits(file)) {
      return false;
    }
    if (!file.good() || file.tellg() - start != size) return false;
  }
  return file.good();
}

}  // namespace

bool exr_header_is_sound(std::istream& file) {
  constexpr std::int64_t kMagic = 20000630;
  constexpr std::int64_t kSeveralParts = 0x1000;
  if (read_integer(file) != kMagic) return false;
  const bool several = (read_integer(file) & kSeveralParts) != 0;
  for (std::string name = read_name(file); !name.empty(); name = read_name(file)) {
    if (!attributes_are_sound(file, name)) return false;
    if (!several) break;
  }
  return file.good();
}

}  // namespace frond
