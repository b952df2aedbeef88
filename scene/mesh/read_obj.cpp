// Wavefront OBJ.
#include <fmt/core.h>

#include "scene/base/text.h"
#include "scene/mesh/mesh_formats.h"
#include "scene/mesh/mesh_input.h"
#include "scene/mesh/polygons.h"

namespace frond {
namespace {

// x y z, and then a homogeneous w, or a colour, or nothing.
Vec3 read_obj_vertex(MeshText& text) {
  std::array<double, 4> values{};
  size_t count = 0;
  for (std::string_view word; !(word = text.word()).empty();)
    values[std::min<size_t>(count++, 3)] = mesh_number(word);
  if (count < 3 || count == 5)
    throw InputError(fmt::format("expected x, y and z, and perhaps a colour, but found {} numbers", count));
  return Vec3(values[0], values[1], values[2]) / (count == 4 ? values[3] : 1);
}

// Of a corner written as v/t/n. Out of range if it names none.
std::uint32_t obj_normal_index(std::string_view corner, size_t normals) {
  const double written =
      std::ranges::count(corner, '/') == 2 ? number_or_zero(corner.substr(corner.rfind('/') + 1)) : 0;
  const double index = written + (written < 0 ? static_cast<double>(normals) : -1);
  return index >= 0 && index < 1e9 ? static_cast<std::uint32_t>(index) : ~0u;
}

// Indices count from 1, or back from the last vertex so far.
std::vector<std::uint32_t> read_obj_face(MeshText& text, const Polygons& polygons,
                                         std::vector<std::uint32_t>& normals) {
  std::vector<std::uint32_t> corners;
  for (std::string_view word; !(word = text.word()).empty();) {
    const double written = mesh_number(word.substr(0, word.find('/')));
    const double index = written + (written < 0 ? static_cast<double>(polygons.vertex_count()) : -1);
    if (!(index >= 0 && index < 1e9) || index != std::floor(index))
      throw InputError(fmt::format("the index {} names no vertex; they count from 1", written));
    corners.push_back(static_cast<std::uint32_t>(index));
    normals.push_back(obj_normal_index(word, polygons.normal_count()));
  }
  if (corners.size() == 1 || corners.size() == 2) throw InputError("a face needs three corners or more");
  return corners;
}

}  // namespace

TriangleSoup read_obj(std::string_view bytes) {
  MeshText text(bytes);
  Polygons polygons;
  std::pair<size_t, int> highest{0, 0};  // index from 1, and its line
  text.with_line_numbers([&] {
    while (text.next_line()) {
      const std::string keyword = lowercase(text.word());
      if (keyword == "v") {
        polygons.add_vertex(read_obj_vertex(text));
      } else if (keyword == "vn") {
        Vec3 normal;
        for (int axis = 0; axis < 3; ++axis) normal[axis] = number_or_zero(text.word());
        polygons.add_normal(normal);
      } else if (keyword == "f" || keyword == "fo") {
        std::vector<std::uint32_t> normals;
        const std::vector<std::uint32_t> corners = read_obj_face(text, polygons, normals);
        for (const size_t index : corners) {
          if (index >= highest.first) highest = {index + 1, text.line_number()};
        }
        polygons.add_face(corners, normals);
      } else if (keyword == "surf") {
        throw InputError("this is a free-form surface; export it as polygons");
      } else if (keyword.size() > 1 && (keyword[0] == 'v' || keyword[0] == 'f') &&
                 (keyword[1] < 'a' || keyword[1] > 'z')) {
        throw InputError(
            fmt::format("expected a space after '{}', found {}", keyword[0], quoted_text(keyword)));
      }
    }
  });
  if (highest.first > polygons.vertex_count()) {
    throw InputError(fmt::format("line {}: the index {} is out of range for {} vertices", highest.second,
                                 highest.first, polygons.vertex_count()));
  }
  return std::move(polygons).triangulated();
}

}  // namespace frond
