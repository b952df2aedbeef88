// The files under assets/, which the build embeds in the binary.
#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace frond {

struct Asset {
  std::string_view name;  // relative to assets/, such as "templates/starter.yaml"
  std::string_view bytes;

  // The name without its folder and its extension.
  std::string_view stem() const {
    const std::string_view file = name.substr(name.rfind('/') + 1);
    return file.substr(0, file.rfind('.'));
  }
};

// In the order of their names.
std::span<const Asset> all_assets();

// Throws std::out_of_range if there is none of that name.
std::string_view asset(std::string_view name);

// Those under a folder, such as "templates".
std::vector<Asset> assets_in(std::string_view folder);

}  // namespace frond
