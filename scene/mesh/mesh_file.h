// OBJ, PLY, STL and glTF files. Only their faces and normals are read.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "scene/mesh/mesh.h"

namespace frond {

using FileReader = std::function<std::string(const std::filesystem::path&)>;

// `read` gives the bytes of the file, and of those that a glTF file names. Throws InputError, with no place.
Mesh read_mesh(const std::filesystem::path& file, const FileReader& read, bool smooth = false);

}  // namespace frond
