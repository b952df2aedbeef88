// A scene as the user names it, and the files that it reads.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "scene/base/files.h"
#include "scene/scene.h"

namespace frond {

struct SceneInput {
  std::filesystem::path file;          // a scene, a Fractint file, a flame file or an EisenScript
  std::string entry;                   // --name; with no file, a built-in code
  std::vector<std::string> overrides;  // PATH=VALUE: --set, --spp, --resolution and --seed
};

Scene load_input(const SceneInput& input, FileCache* cache = nullptr);

// Adds what scene/ cannot get for itself: the pixels of the height map, the textures and the densities, and
// the memory that a grammar may take.
Scene with_resources(Scene scene, FileCache& cache);

// The pixels of sky.image, or null if there is none. Adds what the user should be told. Throws InputError.
std::shared_ptr<const Raster> read_sky_image(const Scene& scene, std::vector<std::string>& notes);

// The scene's own file, and those that it names.
std::vector<std::filesystem::path> files_read_by(const Scene& scene);

// Throws InputError if an output cannot be written, is named twice or would replace an input.
void check_outputs(const std::vector<std::filesystem::path>& outputs,
                   const std::vector<std::filesystem::path>& inputs);

}  // namespace frond
