#include "scene/yaml/inputs.h"

#include <algorithm>

#include "scene/base/files.h"
#include "scene/base/hash.h"
#include "scene/mesh/mesh_file.h"
#include "scene/yaml/values.h"

namespace frond::yaml {

std::filesystem::path Inputs::resolve(const Node& node) const {
  return folder_ / read_text(node, "a file name");
}

const std::vector<IfsEntry>& Inputs::ifs_file(const Node& node) {
  const std::filesystem::path file = locate(node);
  if (const auto known = ifs_files_.find(file); known != ifs_files_.end()) return known->second;
  return ifs_files_[file] = parse_ifs(read_and_record(file, limits::kFileBytes, node), file.string());
}

const std::vector<FlameEntry>& Inputs::flame_file(const Node& node) {
  const std::filesystem::path file = locate(node);
  if (const auto known = flame_files_.find(file); known != flame_files_.end()) return known->second;
  return flame_files_[file] =
             parse_flames(read_and_record(file, limits::kFlameFileBytes, node), file.string());
}

std::shared_ptr<const Mesh> Inputs::mesh_file(const Node& node) {
  const std::filesystem::path file = locate(node);
  if (const auto known = meshes_.find(file); known != meshes_.end()) return known->second;
  const auto read = [&](const std::filesystem::path& part) {
    return read_and_record(part, limits::kMeshFileBytes, node);
  };
  try {
    return meshes_[file] = std::make_shared<const Mesh>(read_mesh(file, read));
  } catch (const InputError& error) {
    if (error.place().source) throw;
    throw InputError(node.place, "cannot use the mesh " + file.string() + ": " + error.cause());
  }
}

std::filesystem::path Inputs::image_file(const Node& node) {
  std::filesystem::path file = locate(node);
  if (std::find(files_.begin(), files_.end(), file) == files_.end()) {
    read_and_record(file, limits::kImageFileBytes, node);
  }
  return file;
}

// A scene from Windows may part its folders by backslashes.
std::filesystem::path Inputs::locate(const Node& node) const {
  const std::filesystem::path written = resolve(node);
  std::string with_slashes = node.text;
  std::replace(with_slashes.begin(), with_slashes.end(), '\\', '/');
  std::error_code ignored;
  return !exists(written, ignored) && exists(folder_ / with_slashes, ignored) ? folder_ / with_slashes
                                                                              : written;
}

std::string Inputs::read_and_record(const std::filesystem::path& file, const Limit& limit, const Node& node) {
  std::string bytes = read_file(file, limit, node.place);
  files_.push_back(file);
  digest_ = hash_bytes(bytes, digest_);
  return bytes;
}

}  // namespace frond::yaml
