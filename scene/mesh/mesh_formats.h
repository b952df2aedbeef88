// The readers behind mesh_file.h. Each throws InputError, whose cause names the line or the part of the file.
#pragma once

#include "scene/mesh/mesh_file.h"

namespace frond {

TriangleSoup read_obj(std::string_view bytes);
TriangleSoup read_ply(std::string_view bytes);
TriangleSoup read_stl(std::string_view bytes);

// Versions 1 and 2, as text or binary. `read` gets the paths of buffers as the file gives them.
TriangleSoup read_gltf(std::string_view bytes, const FileReader& read);

// The mesh in a glTF primitive that Draco has compressed.
TriangleSoup read_draco(std::string_view bytes);

}  // namespace frond
