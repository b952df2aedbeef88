#include <draco/compression/decode.h>

#include "scene/base/error.h"
#include "scene/mesh/mesh_formats.h"
#include "scene/mesh/polygons.h"

namespace frond {

TriangleSoup read_draco(std::string_view bytes) {
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  draco::Mesh mesh;
  const draco::Status status = draco::Decoder().DecodeBufferToGeometry(&buffer, &mesh);
  const draco::PointAttribute* positions = mesh.GetNamedAttribute(draco::GeometryAttribute::POSITION);
  if (!status.ok() || positions == nullptr)
    throw InputError("its Draco data is damaged: " + status.error_msg_string());
  const draco::PointAttribute* normals = mesh.GetNamedAttribute(draco::GeometryAttribute::NORMAL);
  Polygons polygons;
  for (draco::PointIndex point(0); point < mesh.num_points(); ++point) {
    Vec3 vertex(0);
    positions->ConvertValue(positions->mapped_index(point), 3, vertex.getValue());
    polygons.add_vertex(vertex);
    if (Vec3 normal(0); normals != nullptr) {
      normals->ConvertValue(normals->mapped_index(point), 3, normal.getValue());
      polygons.add_normal(normal);
    }
  }
  for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face) {
    const auto corner = [&](size_t i) { return vertex_index(mesh.face(face)[i].value(), mesh.num_points()); };
    polygons.add_face(Triangle{corner(0), corner(1), corner(2)});
  }
  return std::move(polygons).triangulated();
}

}  // namespace frond
