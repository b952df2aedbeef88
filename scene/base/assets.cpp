#include "scene/base/assets.h"

#include <stdexcept>
#include <string>

namespace frond {

std::string_view asset(std::string_view name) {
  for (const Asset& candidate : all_assets()) {
    if (candidate.name == name) return candidate.bytes;
  }
  throw std::out_of_range("this build has no asset " + std::string(name));
}

std::vector<Asset> assets_in(std::string_view folder) {
  const std::string prefix = std::string(folder) + '/';
  std::vector<Asset> found;
  for (const Asset& candidate : all_assets()) {
    if (candidate.name.starts_with(prefix)) found.push_back(candidate);
  }
  return found;
}

}  // namespace frond
