// A surface as the bytes of a file.
#pragma once

#include <functional>
#include <string_view>

#include "scene/mesh/mesh.h"

namespace frond {

// `kind` is the extension in lower case: ".stl", ".obj", ".ply" or ".3mf". STL and PLY are binary. A PLY may
// be of vertices alone. `write` gets many small pieces.
void encode_mesh(const TriangleSoup& surface, std::string_view kind,
                 const std::function<void(std::string_view bytes)>& write);

}  // namespace frond
