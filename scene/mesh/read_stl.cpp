// STL, as text or binary.
#include <fmt/core.h>

#include "scene/base/text.h"
#include "scene/mesh/mesh_formats.h"
#include "scene/mesh/mesh_input.h"
#include "scene/mesh/polygons.h"

namespace frond {
namespace {

constexpr size_t kStlHeader = 84;  // a title, and the count of facets
constexpr size_t kStlFacet = 50;   // a normal, three vertices and two spare bytes

size_t stated_facets(std::string_view bytes) {
  return static_cast<size_t>(scalar_at(bytes.substr(kStlHeader - 4), {ScalarType::kUnsigned, 4}));
}

// The word "solid" does not tell, since the title of a binary file often starts with it too.
bool is_binary_stl(std::string_view bytes) {
  if (bytes.size() < kStlHeader) return false;
  if (bytes.size() == kStlHeader + kStlFacet * stated_facets(bytes)) return true;
  // Every second byte of UTF-16 text is zero. In other text none is, but the count's highest byte must be.
  const bool is_wide = bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff") ||
                       lowercase(bytes.substr(0, 4)) == std::string_view("s\0o\0", 4);
  return bytes[kStlHeader - 1] == 0 && !is_wide;
}

void read_binary_stl(std::string_view bytes, Polygons& polygons) {
  const size_t count = stated_facets(bytes), held = (bytes.size() - kStlHeader) / kStlFacet;
  if (held < count || (held > count && !is_padding(bytes.substr(kStlHeader + kStlFacet * count))))
    throw InputError(fmt::format("its header promises {} facets, but it holds {}", count, held));
  for (std::uint32_t facet = 0; facet < count; ++facet) {
    const auto value = [&](size_t i) {
      return scalar_at(bytes.substr(kStlHeader + kStlFacet * facet + 4 * i), {ScalarType::kFloat, 4});
    };
    for (size_t i = 3; i < 12; i += 3) polygons.add_vertex({value(i), value(i + 1), value(i + 2)});
    polygons.add_face(Triangle{3 * facet, 3 * facet + 1, 3 * facet + 2});
  }
}

void read_text_stl(MeshText& text, Polygons& polygons) {
  std::vector<std::uint32_t> corners;
  bool ended = false;
  for (std::string word; !(word = lowercase(text.word_on_any_line())).empty();) {
    if (word == "solid" || word.starts_with("endsolid")) {
      ended = word != "solid";
      // A name fills the rest of the line, unless the whole file is one line.
      if (lowercase(text.rest_of_line().substr(0, 1000)).find("outer loop") == std::string::npos)
        text.next_line();
    } else if (word == "vertex") {
      Vec3 vertex;
      for (int axis = 0; axis < 3; ++axis) vertex[axis] = mesh_number(text.word_on_any_line());
      corners.push_back(static_cast<std::uint32_t>(polygons.vertex_count()));
      polygons.add_vertex(vertex);
      ended = false;
    } else if (word == "endfacet" || (word == "facet" && !corners.empty())) {
      if (corners.size() < 3) throw InputError(fmt::format("a facet ends after {} vertices", corners.size()));
      polygons.add_face(corners);
      corners.clear();
    }
  }
  if (!ended || !corners.empty()) throw InputError("it stops before its 'endfacet' and 'endsolid'");
}

}  // namespace

TriangleSoup read_stl(std::string_view bytes) {
  Polygons polygons;
  if (is_binary_stl(bytes)) {
    read_binary_stl(bytes, polygons);
  } else {
    MeshText text(bytes);
    text.with_line_numbers([&] { read_text_stl(text, polygons); });
  }
  return std::move(polygons).triangulated();
}

}  // namespace frond
