// The scenes in a folder.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace frond {

// The .yaml and .yml files at or under `folder`, by name: the path from there, without the extension unless
// that name is taken. Hidden files and folders are passed over. Throws InputError if there are none.
std::map<std::string, std::filesystem::path> list_scenes(const std::filesystem::path& folder);

}  // namespace frond
