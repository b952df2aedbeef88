// Stanford PLY, as text or binary.
#include <fmt/core.h>

#include <map>
#include <optional>
#include <utility>

#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/mesh/mesh_formats.h"
#include "scene/mesh/mesh_input.h"
#include "scene/mesh/polygons.h"

namespace frond {
namespace {

struct PlyProperty {
  enum Role { kX, kY, kZ, kNx, kNy, kNz, kCorners, kOther };
  std::optional<ScalarType> length;  // of a list
  ScalarType type;
  Role role = kOther;
};

struct PlyElement {
  std::string name;
  size_t count = 0;
  std::vector<PlyProperty> properties;
};

struct PlyHeader {
  std::optional<std::endian> order;  // none for text
  std::vector<PlyElement> elements;
  size_t vertices = 0;
};

ScalarType ply_type(const std::string& name) {
  using enum ScalarType::Kind;
  static const std::map<std::string, ScalarType> kTypes{
      {"char", {kSigned, 1}},     {"int8", {kSigned, 1}},     {"uchar", {kUnsigned, 1}},
      {"uint8", {kUnsigned, 1}},  {"short", {kSigned, 2}},    {"int16", {kSigned, 2}},
      {"ushort", {kUnsigned, 2}}, {"uint16", {kUnsigned, 2}}, {"int", {kSigned, 4}},
      {"int32", {kSigned, 4}},    {"uint", {kUnsigned, 4}},   {"uint32", {kUnsigned, 4}},
      {"float", {kFloat, 4}},     {"float32", {kFloat, 4}},   {"double", {kFloat, 8}},
      {"float64", {kFloat, 8}}};
  if (!kTypes.contains(name)) throw InputError("the type " + quoted_text(name) + " is unknown");
  return kTypes.at(name);
}

size_t ply_count(double value) {
  if (value >= 0 && value < 1e15 && value == std::floor(value)) return static_cast<size_t>(value);
  throw InputError(fmt::format("expected a count, found {}", value));
}

PlyProperty read_ply_property(MeshText& text, const std::string& element) {
  const auto word = [&] { return lowercase(text.word()); };
  const std::string first = word();
  const bool is_list = first == "list";
  PlyProperty property{is_list ? std::optional(ply_type(word())) : std::nullopt,
                       ply_type(is_list ? word() : first)};
  const std::string name = word();
  if (element == "vertex" && !is_list && (name == "x" || name == "y" || name == "z"))
    property.role = static_cast<PlyProperty::Role>(name[0] - 'x');
  if (element == "vertex" && !is_list && (name == "nx" || name == "ny" || name == "nz"))
    property.role = static_cast<PlyProperty::Role>(PlyProperty::kNx + name[1] - 'x');
  if ((element == "face" || element == "tristrips") && is_list && name.starts_with("vertex_ind"))
    property.role = PlyProperty::kCorners;
  return property;
}

PlyHeader read_ply_header(MeshText& text) {
  PlyHeader header;
  while (text.next_line()) {
    const std::string keyword = lowercase(text.word());
    if (keyword == "end_header") return header;
    if (keyword == "format") {
      const std::string format = lowercase(text.word());
      if (format == "binary_little_endian") header.order = std::endian::little;
      if (format == "binary_big_endian") header.order = std::endian::big;
      if (!header.order && format != "ascii")
        throw InputError("the format " + quoted_text(format) + " is unknown");
    } else if (keyword == "element") {
      header.elements.push_back({lowercase(text.word()), ply_count(mesh_number(text.word()))});
      if (header.elements.back().name == "vertex") header.vertices += header.elements.back().count;
      enforce_mesh_size(header.vertices, 0);
    } else if (keyword == "property" && !header.elements.empty()) {
      header.elements.back().properties.push_back(read_ply_property(text, header.elements.back().name));
    }
  }
  throw InputError("it has no whole PLY header");
}

// A text file has a line for each row.
struct PlyBody {
  MeshText& text;
  std::string_view bytes;
  std::optional<std::endian> order;

  // A word that is not needed need not be a number.
  double next(ScalarType type, bool needed = true) {
    if (!order) {
      const std::string_view word = text.word();
      return needed || word.empty() ? mesh_number(word) : number_or_zero(word);
    }
    if (bytes.size() < type.bytes) throw InputError("the file ends too soon");
    return scalar_at(std::exchange(bytes, bytes.substr(type.bytes)), type, *order);
  }
};

void read_ply_row(PlyBody& body, const PlyElement& element, size_t vertices, Polygons& polygons) {
  if (!body.order && !body.text.next_line()) throw InputError("the file ends too soon");
  const bool is_strip = element.name == "tristrips";
  Vec3 position(0);
  std::optional<Vec3> normal;
  std::vector<std::uint32_t> corners;
  for (const PlyProperty& property : element.properties) {
    for (size_t left = property.length ? ply_count(body.next(*property.length)) : 1; left > 0; --left) {
      const double value = body.next(
          property.type, property.role <= PlyProperty::kZ || property.role == PlyProperty::kCorners);
      if (property.role <= PlyProperty::kZ) position[property.role] = value;
      if (property.role >= PlyProperty::kNx && property.role <= PlyProperty::kNz)
        (normal ? *normal : normal.emplace(0))[property.role - PlyProperty::kNx] = value;
      if (property.role != PlyProperty::kCorners) continue;
      is_strip&& value == -1 ? polygons.add_strip(std::exchange(corners, {}))
                             : corners.push_back(vertex_index(value, vertices));
    }
  }
  if (element.name == "vertex") polygons.add_vertex(position);
  if (normal) polygons.add_normal(*normal);
  is_strip ? polygons.add_strip(corners) : polygons.add_face(corners);
}

void read_ply_body(PlyBody body, const PlyHeader& header, Polygons& polygons) {
  size_t row_bytes = 0;
  for (const PlyElement& element : header.elements) {
    const auto lacks = [&](PlyProperty::Role role) {
      return std::ranges::count(element.properties, role, &PlyProperty::role) == 0;
    };
    if (element.name == "vertex" && (lacks(PlyProperty::kX) || lacks(PlyProperty::kY)))
      throw InputError("its vertices lack the property x or y");
    for (size_t row = 0; row < element.count; ++row) {
      try {
        if (element.properties.empty()) throw InputError("the header gives it no properties");
        row_bytes = body.bytes.size();
        read_ply_row(body, element, header.vertices, polygons);
        row_bytes -= body.bytes.size();
      } catch (const InputError& error) {
        throw InputError(
            fmt::format("{} {} of {}: {}", quoted_text(element.name), row + 1, element.count, error.cause()));
      }
    }
  }
  if (body.order ? body.bytes.size() >= row_bytes && !is_padding(body.bytes)
                 : parse_number(body.text.word_on_any_line()).has_value())
    throw InputError("it holds more rows than its header counts");
}

// Up to the end of the line "end_header", or all of a file in which those bytes do not occur.
size_t ply_header_size(std::string_view bytes) {
  for (size_t start = 0, end = 0; (end = bytes.find_first_of("\r\n", start)) != std::string_view::npos;
       start = end + 1) {
    if (lowercase(trimmed(bytes.substr(start, end - start))) == "end_header")
      return end + (bytes.substr(end, 2) == "\r\n" ? 2 : 1);
  }
  return bytes.size();
}

}  // namespace

TriangleSoup read_ply(std::string_view bytes) {
  // The header is read by itself first, since what follows it may not be text.
  const size_t body = ply_header_size(bytes);
  MeshText text(bytes.substr(0, body));
  PlyHeader header;
  text.with_line_numbers([&] { header = read_ply_header(text); });
  Polygons polygons;
  if (header.order) {
    read_ply_body({text, bytes.substr(body), header.order}, header, polygons);
  } else {
    text = MeshText(bytes);
    text.with_line_numbers([&] { read_ply_body({text}, read_ply_header(text), polygons); });
  }
  return std::move(polygons).triangulated();
}

}  // namespace frond
