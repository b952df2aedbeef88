// The other files that a scene names.
#pragma once

#include <cstdint>
#include <filesystem>
#include <set>
#include <vector>

#include "scene/base/files.h"
#include "scene/base/named_image.h"
#include "scene/formats/flame_file.h"
#include "scene/formats/fractint.h"
#include "scene/formats/fractint_lsystem.h"
#include "scene/mesh/mesh.h"
#include "scene/yaml/document.h"

namespace frond::yaml {

// Reads the files of one scene, and keeps a digest of their bytes in the order in which they are first named.
class Inputs {
 public:
  Inputs(std::filesystem::path folder, FileCache& cache) : folder_(std::move(folder)), cache_(cache) {}

  // The path that the node gives, from the scene's folder.
  std::filesystem::path resolve(const Node& node) const;
  // The same, for a file that is to be read.
  std::filesystem::path locate(const Node& node) const;

  const std::vector<IfsEntry>& ifs_file(const Node& node);
  const std::vector<FlameEntry>& flame_file(const Node& node);
  const std::vector<LSystemEntry>& lsystem_file(const Node& node);
  const std::shared_ptr<const Source>& text_file(const Node& node);
  std::shared_ptr<const Mesh> mesh_file(const Node& node, bool smooth);
  std::filesystem::path image_file(const Node& node);
  NamedImage named_image(const Node& node) { return {image_file(node), node.place}; }

  const std::vector<std::filesystem::path>& files() const { return files_; }
  std::uint64_t digest() const { return digest_; }

 private:
  template <class Parse>
  const auto& entries(const Node& node, const Limit& limit, Parse parse);
  void record(const std::filesystem::path& file, const Limit& limit, const Node& node);

  std::filesystem::path folder_;
  FileCache& cache_;
  std::set<const void*> recorded_;  // the entries of the cache whose files are in the digest
  std::vector<std::filesystem::path> files_;
  std::uint64_t digest_ = 0;
};

}  // namespace frond::yaml
