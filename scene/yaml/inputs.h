// The other files that a scene names.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <vector>

#include "scene/base/limits.h"
#include "scene/formats/flame_file.h"
#include "scene/formats/fractint.h"
#include "scene/mesh/mesh.h"
#include "scene/yaml/document.h"

namespace frond::yaml {

// Reads each file once, and keeps a digest of its bytes.
class Inputs {
 public:
  explicit Inputs(std::filesystem::path folder) : folder_(std::move(folder)) {}

  // The path that the node gives, from the scene's folder.
  std::filesystem::path resolve(const Node& node) const;

  const std::vector<IfsEntry>& ifs_file(const Node& node);
  const std::vector<FlameEntry>& flame_file(const Node& node);
  std::shared_ptr<const Mesh> mesh_file(const Node& node);
  std::filesystem::path image_file(const Node& node);

  const std::vector<std::filesystem::path>& files() const { return files_; }
  std::uint64_t digest() const { return digest_; }

 private:
  std::filesystem::path locate(const Node& node) const;
  std::string read_and_record(const std::filesystem::path& file, const Limit& limit, const Node& node);

  std::filesystem::path folder_;
  std::map<std::filesystem::path, std::vector<IfsEntry>> ifs_files_;
  std::map<std::filesystem::path, std::vector<FlameEntry>> flame_files_;
  std::map<std::filesystem::path, std::shared_ptr<const Mesh>> meshes_;
  std::vector<std::filesystem::path> files_;
  std::uint64_t digest_ = 0;
};

}  // namespace frond::yaml
