#include "renderer/tools/export/shapes.h"

#include <map>

#include <utility>
#include "scene/mesh/convex_hull.h"

namespace frond {

namespace {

ShapeMesh hull_shape(std::span<const Vec3> points) {
  const Mesh hull = convex_hull(points);
  ShapeMesh shape{hull};
  for (Vec3& vertex : shape.vertices) vertex = hull.frame(vertex);
  return shape;
}

// With a vertex for each pair of a place and a normal.
ShapeMesh smooth_shape(const Mesh& mesh) {
  ShapeMesh shape{{.triangles = mesh.triangles}};
  std::map<std::tuple<std::uint32_t, float, float, float>, std::uint32_t> known;
  for (size_t corner = 0; corner < 3 * mesh.triangles.size(); ++corner) {
    std::uint32_t& vertex = shape.triangles[corner / 3][corner % 3];
    const Vec3f& normal = mesh.corner_normals[corner / 3][corner % 3];
    const auto [entry, is_new] =
        known.try_emplace({vertex, normal.x, normal.y, normal.z}, static_cast<std::uint32_t>(known.size()));
    if (is_new) {
      shape.vertices.push_back(mesh.vertices[vertex]);
      shape.normals.push_back(normal == Vec3f(0) ? Vec3(0, 1, 0)
                                                 : (mesh.frame.linear * Vec3(normal)).normalized());
    }
    vertex = entry->second;
  }
  return shape;
}

ShapeMesh unit_sphere(int fineness) {
  std::vector<Vec3> corners;
  for (const double a : {-1, 1}) {
    for (const double b : {-std::numbers::phi, std::numbers::phi})
      corners.insert(corners.end(), {unit(Vec3(0, a, b)), unit(Vec3(a, b, 0)), unit(Vec3(b, 0, a))});
  }
  ShapeMesh sphere = hull_shape(corners);
  for (int level = 0; level < fineness; ++level) {
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> middles;
    const auto middle = [&](std::uint32_t a, std::uint32_t b) {
      const auto [entry, is_new] =
          middles.try_emplace(std::minmax(a, b), static_cast<std::uint32_t>(sphere.vertices.size()));
      if (is_new) sphere.vertices.push_back(unit(sphere.vertices[a] + sphere.vertices[b]));
      return entry->second;
    };
    for (const auto [a, b, c] : std::exchange(sphere.triangles, {})) {
      const std::uint32_t ab = middle(a, b), bc = middle(b, c), ca = middle(c, a);
      sphere.triangles.insert(sphere.triangles.end(), {{a, ab, ca}, {b, bc, ab}, {c, ca, bc}, {ab, bc, ca}});
    }
  }
  sphere.normals = sphere.vertices;
  return sphere;
}

}  // namespace

ShapeMesh unit_shape(Shape shape, double taper, const Mesh* mesh, int fineness) {
  if (shape == Shape::kMesh) return mesh->corner_normals.empty() ? ShapeMesh{*mesh} : smooth_shape(*mesh);
  if (shape == Shape::kSphere) return unit_sphere(fineness);
  const int sides = shape == Shape::kCube ? 4 : 6 << fineness;
  std::vector<Vec3> corners;
  for (int side = 0; side < sides; ++side) {
    const Vec3 rim = rotation({0, 0, 1}, 360.0 * side / sides) * Vec3(1, shape == Shape::kCube ? 1 : 0, 0);
    corners.insert(corners.end(), {rim - Vec3(0, 0, 1), rim * taper + Vec3(0, 0, 1)});
  }
  return hull_shape(corners);
}

void append_shape(const ShapeMesh& shape, const Affine& map, ShapeMesh& to) {
  const auto first = static_cast<std::uint32_t>(to.vertices.size());
  const bool mirrors = map.linear.determinant() < 0;
  for (const Vec3& vertex : shape.vertices) to.vertices.push_back(map(vertex));
  const Mat3 back = shape.normals.empty() ? Mat3() : inverse(map).linear;
  for (const Vec3& normal : shape.normals) to.normals.push_back(transpose_times(back, normal).normalized());
  for (const auto [a, b, c] : shape.triangles)
    to.triangles.push_back({first + a, first + (mirrors ? c : b), first + (mirrors ? b : c)});
}

ShapeMesh clipped(const ShapeMesh& convex, std::span<const HalfSpace> kept) {
  ShapeMesh shape = convex;
  for (const HalfSpace& half : kept) {
    const auto room = [&](const Vec3& point) { return half.offset - half.normal.dot(point); };
    std::vector<Vec3> points;
    std::ranges::copy_if(shape.vertices, std::back_inserter(points),
                         [&](const Vec3& point) { return room(point) > 0; });
    if (points.size() == shape.vertices.size()) continue;
    for (const Triangle& triangle : shape.triangles) {
      for (size_t i = 0; i < 3; ++i) {
        const Vec3 &inner = shape.vertices[triangle[i]], &outer = shape.vertices[triangle[(i + 1) % 3]];
        if (room(inner) > 0 && room(outer) <= 0)
          points.push_back(inner + (outer - inner) * (room(inner) / (room(inner) - room(outer))));
      }
    }
    // What only touches the plane has no part behind it.
    const double depth = points.empty() ? 0 : room(*std::ranges::max_element(points, {}, room));
    if (depth < 1e-6 * (shape.vertices[0] - shape.vertices[1]).length() * half.normal.length()) return {};
    shape = hull_shape(points);
  }
  return shape;
}

}  // namespace frond
