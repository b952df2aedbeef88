#include "renderer/driver/input.h"

#include <set>

#include "renderer/image/image_file.h"
#include "renderer/platform/atomic_file.h"
#include "scene/base/text.h"
#include "scene/formats/flame_file.h"
#include "scene/yaml/load.h"

namespace frond {

Scene load_input(const SceneInput& input, FileCache* cache) {
  const bool is_code = input.file.empty() || is_flame_file(input.file) || extension_of(input.file) == ".ifs";
  if (!is_code && !input.entry.empty()) {
    throw InputError("--name picks an entry of an .ifs file or a flame file, and " + input.file.string() +
                     " is not one");
  }
  const std::optional entry = input.entry.empty() ? std::nullopt : std::optional(input.entry);
  FileCache own;
  FileCache& files = cache ? *cache : own;
  if (is_code) return with_heights(scene_for_ifs(input.file, entry, input.overrides, &files), files);
  const std::string text = files.bytes(input.file);
  return with_heights(
      parse_scene(text, input.file.string(), input.file.parent_path(), input.overrides, &files), files);
}

Scene with_heights(Scene scene, FileCache& cache) {
  if (!scene.ground || !scene.ground->terrain || scene.ground->terrain->image.empty()) return scene;
  Terrain& terrain = *scene.ground->terrain;
  try {
    terrain.heights = cache.parsed(
        terrain.image, [&] { return std::make_shared<const Raster>(read_heights(terrain.image)); });
  } catch (const InputError& error) {
    throw InputError(terrain.place, error.cause());
  }
  return scene;
}

std::shared_ptr<const Raster> read_sky_image(const Scene& scene, std::vector<std::string>& notes) {
  if (!scene.sky || scene.sky->image.empty()) return nullptr;
  try {
    return std::make_shared<const Raster>(read_panorama(scene.sky->image, notes));
  } catch (const InputError& error) {
    throw InputError(scene.sky->place, error.cause());
  }
}

std::vector<std::filesystem::path> files_read_by(const Scene& scene) {
  std::vector<std::filesystem::path> files = scene.provenance.inputs;
  files.push_back(scene.provenance.file);
  return files;
}

void check_outputs(const std::vector<std::filesystem::path>& outputs,
                   const std::vector<std::filesystem::path>& inputs) {
  std::set<std::filesystem::path> read;
  for (const std::filesystem::path& input : inputs) read.insert(resolved_path(input));
  std::set<std::filesystem::path> written;
  for (const std::filesystem::path& output : outputs) {
    check_writable(output);
    const std::filesystem::path file = resolved_path(output);
    if (std::filesystem::is_other(output)) continue;
    if (read.contains(file)) throw InputError("cannot write " + output.string() + ": it is also an input");
    if (!written.insert(file).second) throw InputError(output.string() + " would be written twice");
  }
}

}  // namespace frond
