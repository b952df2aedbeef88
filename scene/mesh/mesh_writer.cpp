#include "scene/mesh/mesh_writer.h"

#include <fmt/core.h>
#include <zip.h>

#include <bit>
#include <memory>
#include <sstream>

namespace frond {
namespace {

using ByteSink = std::function<void(std::string_view)>;

template <class... Values>
void write_raw(const ByteSink& write, const Values&... values) {
  static_assert(std::endian::native == std::endian::little);
  (write({reinterpret_cast<const char*>(&values), sizeof values}), ...);
}

// Each float is printed with the fewest digits that give it back.
void write_as_text(const TriangleSoup& surface, fmt::format_string<float, float, float> vertex_format,
                   std::string_view between, fmt::format_string<size_t, size_t, size_t> triangle_format,
                   size_t first_index, const ByteSink& write) {
  for (const Vec3& vertex : surface.vertices)
    write(fmt::format(vertex_format, float(vertex.x), float(vertex.y), float(vertex.z)));
  write(between);
  for (const Triangle& t : surface.triangles)
    write(fmt::format(triangle_format, first_index + t[0], first_index + t[1], first_index + t[2]));
}

void write_stl(const TriangleSoup& surface, const ByteSink& write) {
  write(fmt::format("{:80}", "Frond"));
  write_raw(write, static_cast<std::uint32_t>(surface.triangles.size()));
  for (const Triangle& t : surface.triangles) {
    const Vec3 &a = surface.vertices[t[0]], &b = surface.vertices[t[1]], &c = surface.vertices[t[2]];
    write_raw(write, std::array{Vec3f((b - a).cross(c - a).normalized()), Vec3f(a), Vec3f(b), Vec3f(c)},
              std::uint16_t{0});
  }
}

void write_ply(const TriangleSoup& surface, const ByteSink& write) {
  write(fmt::format(
      "ply\nformat binary_little_endian 1.0\nelement vertex {}\nproperty float x\nproperty float y\n"
      "property float z\n",
      surface.vertices.size()));
  if (!surface.triangles.empty())
    write(fmt::format("element face {}\nproperty list uchar int vertex_indices\n", surface.triangles.size()));
  write("end_header\n");
  for (const Vec3& vertex : surface.vertices) write_raw(write, Vec3f(vertex));
  for (const Triangle& triangle : surface.triangles) write_raw(write, '\3', triangle);
}

// Minizip goes back to fill in sizes, so the archive is made in memory, where it may seek.
zlib_filefunc_def zip_functions_for(std::ostringstream& archive) {
  using Stream = std::ostream*;
  return {.zopen_file = [](void* stream, const char*, int) { return stream; },
          .zwrite_file = [](void* stream, void*, const void* bytes, uLong size) -> uLong {
            return Stream(stream)->write(static_cast<const char*>(bytes), static_cast<std::streamsize>(size))
                       ? size
                       : 0;
          },
          .ztell_file = [](void* stream, void*) -> long { return Stream(stream)->tellp(); },
          .zseek_file = [](void* stream, void*, uLong offset, int origin) -> long {
            const auto from = origin == ZLIB_FILEFUNC_SEEK_SET ? std::ios::beg : std::ios::end;
            return Stream(stream)->seekp(static_cast<std::streamoff>(offset), from) ? 0 : -1;
          },
          .zclose_file = [](void*, void*) { return 0; },
          .opaque = static_cast<Stream>(&archive)};
}

void write_3mf(const TriangleSoup& surface, const ByteSink& write) {
  std::ostringstream archive;
  zlib_filefunc_def functions = zip_functions_for(archive);
  const auto close = [](zipFile zip) { return zipClose(zip, nullptr); };
  std::unique_ptr<void, decltype(close)> zip(zipOpen2("", APPEND_STATUS_CREATE, nullptr, &functions));
  const auto check = [](int status) {
    if (status != ZIP_OK) throw std::bad_alloc();  // nothing else can go wrong in memory
  };
  const ByteSink add = [&](std::string_view text) {
    check(zipWriteInFileInZip(zip.get(), text.data(), static_cast<unsigned>(text.size())));
  };
  const auto start = [&](const char* name, std::string_view xml) {
    const zip_fileinfo info{.tmz_date = {.tm_mday = 1, .tm_year = 1980}};
    check(zipOpenNewFileInZip(zip.get(), name, &info, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED, 3));
    add("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    add(xml);
  };
  start("[Content_Types].xml", R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>)");
  start("_rels/.rels", R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="rel0" Target="/3D/3DModel.model"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>)");
  start("3D/3DModel.model",
        R"(<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
<resources><object id="1" type="model"><mesh><vertices>
)");
  write_as_text(surface, "<vertex x=\"{}\" y=\"{}\" z=\"{}\"/>\n", "</vertices><triangles>\n",
                "<triangle v1=\"{}\" v2=\"{}\" v3=\"{}\"/>\n", 0, add);
  add("</triangles></mesh></object></resources><build><item objectid=\"1\"/></build></model>\n");
  check(close(zip.release()));
  write(archive.view());
}

}  // namespace

void encode_mesh(const TriangleSoup& surface, std::string_view kind, const ByteSink& write) {
  if (kind == ".stl") return write_stl(surface, write);
  if (kind == ".ply") return write_ply(surface, write);
  if (kind == ".3mf") return write_3mf(surface, write);
  // With no normals and smoothing off, every face is shaded flat.
  write("# Frond\no union\n");
  write_as_text(surface, "v {} {} {}\n", "s off\n", "f {} {} {}\n", 1, write);
}

}  // namespace frond
