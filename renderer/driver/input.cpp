#include "renderer/driver/input.h"

#include <set>

#include "renderer/image/image_file.h"
#include "renderer/platform/atomic_file.h"
#include "renderer/platform/memory.h"
#include "scene/base/text.h"
#include "scene/formats/flame_file.h"
#include "scene/formats/fractint_lsystem.h"
#include "scene/formats/script_file.h"
#include "scene/yaml/load.h"

namespace frond {
namespace {

template <Raster (*kRead)(const std::filesystem::path&)>
std::shared_ptr<const Raster> pixels_of(const std::filesystem::path& file, const Place& place,
                                        FileCache& cache) {
  // A type for each reader, so that the cache keeps their results apart.
  struct Read {
    std::shared_ptr<const Raster> pixels;
  };
  try {
    return cache.parsed(file, [&] { return Read{std::make_shared<const Raster>(kRead(file))}; }).pixels;
  } catch (const InputError& error) {
    throw InputError(place, error.cause());
  }
}

}  // namespace

Scene load_input(const SceneInput& input, FileCache* cache) {
  const bool has_entries = input.file.empty() || is_flame_file(input.file) || is_lsystem_file(input.file) ||
                           extension_of(input.file) == ".ifs";
  if (!has_entries && !input.entry.empty()) {
    throw InputError("--name picks an entry of an .ifs file, an .l file or a flame file, and " +
                     input.file.string() + " is not one");
  }
  const std::optional entry = input.entry.empty() ? std::nullopt : std::optional(input.entry);
  FileCache own;
  FileCache& files = cache ? *cache : own;
  if (has_entries || is_script_file(input.file))
    return with_resources(scene_for_ifs(input.file, entry, input.overrides, &files), files);
  const std::string text = files.bytes(input.file);
  return with_resources(
      parse_scene(text, input.file.string(), input.file.parent_path(), input.overrides, &files), files);
}

Scene with_resources(Scene scene, FileCache& cache) {
  const auto read_texture_of = [&](Material& material) {
    if (!material.texture) return;
    NamedImage& image = material.texture->image;
    image.pixels = pixels_of<read_texture>(image.file, image.place, cache);
  };
  for (Object& object : scene.objects) {
    if (Grammar* grammar = object.fractal.grammar()) grammar->memory.bytes = available_memory();
    read_texture_of(object.material);
    std::ranges::for_each(object.condensation_materials, read_texture_of);
    if (!object.spec.scatter || !object.spec.scatter->density) continue;
    NamedImage& image = *object.spec.scatter->density;
    image.pixels = pixels_of<read_heights>(image.file, image.place, cache);
  }
  if (!scene.ground) return scene;
  read_texture_of(scene.ground->material);
  for (GroundPath& path : scene.ground->paths) read_texture_of(path.material);
  if (std::optional<Terrain>& terrain = scene.ground->terrain; terrain && !terrain->image.empty())
    terrain->heights = pixels_of<read_heights>(terrain->image, terrain->place, cache);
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
