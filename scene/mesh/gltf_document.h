// The JSON of a glTF file, and the numbers in its buffers. TinyGLTF reads only version 2,
// and leaves decoding and checking the accessors to its caller.
#pragma once

#include <map>
#include <nlohmann/json.hpp>

#include "scene/base/error.h"
#include "scene/mesh/mesh_file.h"

namespace frond {

// Its functions throw InputError, or nlohmann's exceptions for a member that is missing or of the wrong type.
class GltfDocument {
 public:
  using Json = nlohmann::json;

  // Both must outlive it.
  GltfDocument(std::string_view bytes, const FileReader& read);

  const Json& root() const { return root_; }

  // An item of a top-level list, by its index, or in version 1 by its name.
  const Json& item(const char* list, const Json& id) const;

  std::string_view buffer_view(const Json& id);

  // Its elements in turn, each of `width` numbers.
  std::vector<double> accessor(const Json& id, size_t width);

 private:
  std::string_view buffer(const Json& id);
  std::vector<double> elements(const Json& source, const Json& type, size_t count, size_t width);

  const FileReader& read_;
  Json root_;
  std::string_view binary_chunk_;
  std::map<const Json*, std::string> buffers_;
};

// Null if there is none, which a loop takes as an empty list. Unlike Json::value it makes no copy, which
// would recurse through a deeply nested value.
const GltfDocument::Json& gltf_member(const GltfDocument::Json& object, const char* key);

// Runs `read`, and puts the item's name, such as "nodes[3]", before the cause of its error.
void within_gltf_item(const char* list, const GltfDocument::Json& id, const std::function<void()>& read);

}  // namespace frond
