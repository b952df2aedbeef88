#include "scene/mesh/gltf_document.h"

#include <fmt/core.h>

#include <charconv>

#include "scene/base/text.h"
#include "scene/mesh/mesh_input.h"
#include "scene/mesh/polygons.h"

namespace frond {
namespace {

using GltfJson = GltfDocument::Json;

std::string gltf_item_name(const char* list, const GltfJson& id) {
  return fmt::format("{}[{}]", list,
                     id.is_string()      ? quoted_text(id.get<std::string>())
                     : id.is_primitive() ? id.dump()
                                         : "?");
}

// Without the "[json.exception.type_error.302] " before it.
std::string json_cause(const GltfJson::exception& error) {
  const std::string what = error.what();
  return what.substr(what.find(' ') + 1, 200);
}

// A count or an offset. Zero if it is left out.
size_t gltf_size(const GltfJson& object, const char* key) {
  const double value = object.value(key, 0.0);
  if (value >= 0 && value <= 4e9 && value == std::floor(value)) return static_cast<size_t>(value);
  throw InputError(fmt::format("its {} cannot be {}", key, value));
}

std::string_view gltf_slice(std::string_view bytes, size_t start, size_t size) {
  if (start + size <= bytes.size()) return bytes.substr(start, size);
  throw InputError(fmt::format("it needs {} bytes, but there are only {}", start + size, bytes.size()));
}

ScalarType gltf_component(const GltfJson& object) {
  using enum ScalarType::Kind;
  constexpr size_t kFirst = 5120;  // OpenGL's GL_BYTE
  constexpr std::array<ScalarType, 7> kTypes{{{kSigned, 1},
                                              {kUnsigned, 1},
                                              {kSigned, 2},
                                              {kUnsigned, 2},
                                              {kSigned, 4},
                                              {kUnsigned, 4},
                                              {kFloat, 4}}};
  const size_t code = gltf_size(object, "componentType");
  if (code - kFirst >= kTypes.size()) throw InputError(fmt::format("its componentType cannot be {}", code));
  return kTypes[code - kFirst];
}

std::string from_base64(std::string_view text) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string bytes;
  size_t bits = 0, held = 0;
  for (const char c : text.substr(0, text.find('='))) {
    const size_t digit = kDigits.find(c);
    if (digit == std::string_view::npos) throw InputError("its base64 data holds " + quoted_text({&c, 1}));
    bits = bits << 6 | digit;
    held += 6;
    if (held >= 8) bytes += static_cast<char>(bits >> (held -= 8));
  }
  return bytes;
}

std::string percent_decoded(std::string_view uri) {
  std::string text;
  for (size_t i = 0; i < uri.size(); ++i) {
    std::uint8_t byte = 0;
    const bool is_escape = uri[i] == '%' && i + 2 < uri.size() &&
                           std::from_chars(&uri[i + 1], &uri[i + 2] + 1, byte, 16).ptr == &uri[i + 2] + 1;
    text += is_escape ? static_cast<char>(byte) : uri[i];
    if (is_escape) i += 2;
  }
  return text;
}

}  // namespace

const GltfJson& gltf_member(const GltfJson& object, const char* key) {
  static const GltfJson kNone;
  const auto found = object.find(key);
  return found == object.end() ? kNone : *found;
}

void within_gltf_item(const char* list, const GltfJson& id, const std::function<void()>& read) {
  try {
    read();
  } catch (const GltfJson::exception& error) {
    throw InputError(gltf_item_name(list, id) + ": " + json_cause(error));
  } catch (const InputError& error) {
    if (error.place().source) throw;
    throw InputError(gltf_item_name(list, id) + ": " + error.cause());
  }
}

GltfDocument::GltfDocument(std::string_view bytes, const FileReader& read) : read_(read) {
  if (bytes.starts_with("glTF")) {
    const auto word = [&](size_t at) {
      return static_cast<size_t>(scalar_at(gltf_slice(bytes, at, 4), {ScalarType::kUnsigned, 4}));
    };
    constexpr size_t kJsonStart = 20;
    const size_t end = kJsonStart + word(12);
    binary_chunk_ = bytes.substr(std::min(bytes.size(), end + (word(4) == 1 ? 0 : 8)));
    bytes = gltf_slice(bytes, kJsonStart, word(12));
  }
  try {
    root_ = GltfJson::parse(MeshText(bytes).text(), nullptr, true, /*ignore_comments=*/true);
  } catch (const GltfJson::exception& error) {
    throw InputError(json_cause(error));
  }
}

const GltfJson& GltfDocument::item(const char* list, const GltfJson& id) const {
  const GltfJson& items = gltf_member(root_, list);
  if (id.is_string() && items.contains(id.get<std::string>())) return items.at(id.get<std::string>());
  if (id.is_number() && items.is_array() && id >= 0 && id < items.size()) return items.at(id.get<size_t>());
  throw InputError("there is no " + gltf_item_name(list, id));
}

std::string_view GltfDocument::buffer(const GltfJson& id) {
  const GltfJson& entry = item("buffers", id);
  if (!entry.contains("uri") || id == "binary_glTF") return binary_chunk_;
  if (!buffers_.contains(&entry)) {
    const auto& uri = entry.at("uri").get_ref<const std::string&>();
    const size_t data = uri.find(',') + 1;
    if (!uri.starts_with("data:")) {
      // Some programs write a name with a percent sign as it is.
      try {
        buffers_[&entry] = read_(percent_decoded(uri));
      } catch (const InputError&) {
        if (percent_decoded(uri) == uri) throw;
        buffers_[&entry] = read_(uri);
      }
    } else {
      const std::string text = percent_decoded(std::string_view(uri).substr(data));
      buffers_[&entry] = uri.substr(0, data).ends_with(";base64,") ? from_base64(text) : text;
    }
  }
  return buffers_[&entry];
}

std::string_view GltfDocument::buffer_view(const GltfJson& id) {
  const GltfJson& view = item("bufferViews", id);
  std::string_view bytes;
  within_gltf_item("bufferViews", id, [&] {
    bytes =
        gltf_slice(buffer(view.at("buffer")), gltf_size(view, "byteOffset"), gltf_size(view, "byteLength"));
  });
  return bytes;
}

// `source` has the bufferView and the byteOffset, and `type` the componentType. Without a view all are zero.
std::vector<double> GltfDocument::elements(const GltfJson& source, const GltfJson& type, size_t count,
                                           size_t width) {
  enforce_mesh_size(count, 0);
  if (!source.contains("bufferView") || count == 0) return std::vector<double>(count * width);
  const ScalarType scalar = gltf_component(type);
  const GltfJson& view = source.at("bufferView");
  // Version 1 has the stride in the accessor.
  const size_t stride = std::max({gltf_size(item("bufferViews", view), "byteStride"),
                                  gltf_size(source, "byteStride"), width * scalar.bytes});
  const std::string_view bytes = gltf_slice(buffer_view(view), gltf_size(source, "byteOffset"),
                                            (count - 1) * stride + width * scalar.bytes);
  const bool is_normalized = type.value("normalized", false) && scalar.kind != ScalarType::kFloat;
  const double most =
      std::ldexp(scalar.kind == ScalarType::kSigned ? 0.5 : 1, 8 * static_cast<int>(scalar.bytes)) - 1;
  std::vector<double> values(count * width);
  for (size_t i = 0; i < values.size(); ++i) {
    const double value = scalar_at(bytes.substr(i / width * stride + i % width * scalar.bytes), scalar);
    values[i] = is_normalized ? std::max(value / most, -1.0) : value;
  }
  return values;
}

std::vector<double> GltfDocument::accessor(const GltfJson& id, size_t width) {
  const GltfJson& entry = item("accessors", id);
  std::vector<double> values;
  within_gltf_item("accessors", id, [&] {
    const std::string type = width == 1 ? "SCALAR" : fmt::format("VEC{}", width);
    if (entry.at("type") != type) throw InputError("expected the type " + type);
    const size_t count = gltf_size(entry, "count");
    values = elements(entry, entry, count, width);
    const GltfJson& sparse = gltf_member(entry, "sparse");
    if (sparse.is_null()) return;
    const size_t changed = gltf_size(sparse, "count");
    const std::vector<double> indices = elements(sparse.at("indices"), sparse.at("indices"), changed, 1);
    const std::vector<double> others = elements(sparse.at("values"), entry, changed, width);
    for (size_t i = 0; i < changed; ++i)
      std::copy_n(&others[i * width], width, &values[vertex_index(indices[i], count) * width]);
  });
  return values;
}

}  // namespace frond
