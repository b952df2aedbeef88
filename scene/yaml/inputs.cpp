#include "scene/yaml/inputs.h"

#include <algorithm>

#include "scene/mesh/mesh_file.h"
#include "scene/yaml/values.h"

namespace frond::yaml {

std::filesystem::path Inputs::resolve(const Node& node) const {
  return folder_ / read_text(node, "a file name");
}

template <class Parse>
const auto& Inputs::entries(const Node& node, const Limit& limit, Parse parse) {
  const std::filesystem::path file = locate(node);
  const auto& all =
      cache_.parsed(file, [&] { return parse(cache_.bytes(file, limit, node.place), file.string()); });
  if (recorded_.insert(&all).second) record(file, limit, node);
  return all;
}

const std::vector<IfsEntry>& Inputs::ifs_file(const Node& node) {
  return entries(node, limits::kFileBytes, parse_ifs);
}

const std::vector<FlameEntry>& Inputs::flame_file(const Node& node) {
  return entries(node, limits::kFlameFileBytes, parse_flames);
}

const std::vector<LSystemEntry>& Inputs::lsystem_file(const Node& node) {
  return entries(node, limits::kFileBytes, parse_lsystems);
}

const std::shared_ptr<const Source>& Inputs::text_file(const Node& node) {
  return entries(node, limits::kFileBytes, [](std::string_view bytes, const std::string& name) {
    return decode_text(bytes, name, LegacyBytes::kLatin1);
  });
}

std::shared_ptr<const Mesh> Inputs::mesh_file(const Node& node, bool smooth) {
  const std::filesystem::path file = locate(node);
  const auto parse = [&] {
    std::vector<std::filesystem::path> files;  // a glTF names others
    auto mesh = std::make_shared<const Mesh>(read_mesh(
        file,
        [&](const std::filesystem::path& part) {
          return cache_.bytes(files.emplace_back(part), limits::kMeshFileBytes, node.place);
        },
        smooth));
    return std::pair(mesh, files);
  };
  try {
    // The cache holds one mesh for each name.
    const auto& [mesh, files] = cache_.parsed(smooth ? file / "smooth" : file, parse);
    if (recorded_.insert(&mesh).second) {
      for (const std::filesystem::path& part : files) record(part, limits::kMeshFileBytes, node);
    }
    return mesh;
  } catch (const InputError& error) {
    if (error.place().source) throw;
    throw InputError(node.place, "cannot use the mesh " + file.string() + ": " + error.cause());
  }
}

std::filesystem::path Inputs::image_file(const Node& node) {
  std::filesystem::path file = locate(node);
  if (std::ranges::count(files_, file) == 0) record(file, limits::kImageFileBytes, node);
  return file;
}

// A scene from Windows may separate its folders with backslashes.
std::filesystem::path Inputs::locate(const Node& node) const {
  const std::filesystem::path written = resolve(node);
  std::string with_slashes = node.text;
  std::ranges::replace(with_slashes, '\\', '/');
  std::error_code ignored;
  return !exists(written, ignored) && exists(folder_ / with_slashes, ignored) ? folder_ / with_slashes
                                                                              : written;
}

void Inputs::record(const std::filesystem::path& file, const Limit& limit, const Node& node) {
  digest_ = cache_.hash(file, digest_, limit, node.place);
  files_.push_back(file);
}

}  // namespace frond::yaml
