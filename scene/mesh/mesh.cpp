#include "scene/mesh/mesh.h"

#include <numeric>
#include <tuple>

#include "scene/base/hull.h"
#include "scene/base/limits.h"

namespace frond {
namespace {

// Files repeat a vertex for each face or normal, which hides what is joined to what. Unused ones go too.
void weld(TriangleSoup& soup) {
  std::vector<std::uint32_t> corners(3 * soup.triangles.size());
  std::iota(corners.begin(), corners.end(), 0);
  const auto index_at = [&](std::uint32_t corner) -> auto& { return soup.triangles[corner / 3][corner % 3]; };
  std::ranges::sort(corners, {}, [&](std::uint32_t corner) {
    const Vec3& v = soup.vertices[index_at(corner)];
    return std::tuple(v.x, v.y, v.z);
  });
  std::vector<Vec3> distinct;
  for (const std::uint32_t corner : corners) {
    const Vec3& vertex = soup.vertices[index_at(corner)];
    if (distinct.empty() || distinct.back() != vertex) distinct.push_back(vertex);
    index_at(corner) = static_cast<std::uint32_t>(distinct.size() - 1);
  }
  soup.vertices = std::move(distinct);
  const auto is_line = [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; };
  for (size_t i = 0, kept = 0; i < soup.corner_normals.size(); ++i) {
    if (!is_line(soup.triangles[i])) soup.corner_normals[kept++] = soup.corner_normals[i];
  }
  std::erase_if(soup.triangles, is_line);
  if (!soup.corner_normals.empty()) soup.corner_normals.resize(soup.triangles.size());
}

// Makes each corner normal a unit vector. One that is missing becomes the mean of the faces about its vertex,
// by their angles.
void complete_normals(Mesh& mesh) {
  std::vector<Vec3> means(mesh.vertices.size(), Vec3(0));
  for (const Triangle& t : mesh.triangles) {
    for (size_t i = 0; i < 3; ++i) {
      const Vec3 a = mesh.vertices[t[(i + 1) % 3]] - mesh.vertices[t[i]],
                 b = mesh.vertices[t[(i + 2) % 3]] - mesh.vertices[t[i]];
      means[t[i]] += a.cross(b).normalized() * std::atan2(a.cross(b).length(), a.dot(b));
    }
  }
  mesh.corner_normals.resize(mesh.triangles.size(), {Vec3f(0), Vec3f(0), Vec3f(0)});
  for (size_t corner = 0; corner < 3 * mesh.triangles.size(); ++corner) {
    Vec3f& normal = mesh.corner_normals[corner / 3][corner % 3];
    if (!std::isnormal(normal.length2())) normal = Vec3f(means[mesh.triangles[corner / 3][corner % 3]]);
    normal.normalize();
  }
}

// Whether each edge is walked as often one way as the other.
bool has_no_rim(const std::vector<Triangle>& triangles) {
  std::array<std::vector<std::uint64_t>, 2> edges;
  for (const Triangle& t : triangles) {
    for (size_t i = 0; i < 3; ++i) {
      const auto [low, high] = std::minmax(t[i], t[(i + 1) % 3]);
      edges[low == t[i] ? 0 : 1].push_back(std::uint64_t{low} << 32 | high);
    }
  }
  for (std::vector<std::uint64_t>& way : edges) std::ranges::sort(way);
  return edges[0] == edges[1];
}

double volume_of(const Mesh& mesh) {
  double volume = 0;
  for (const Triangle& t : mesh.triangles) volume += mesh.normal_of(t).dot(mesh.vertices[t[0]]) / 6;
  return volume;
}

// The planes of its faces. Empty unless the mesh is convex and has few of them.
std::vector<HalfSpace> faces_of(const Mesh& mesh) {
  constexpr size_t kMostFaces = 24;
  constexpr double kRounding = 1e-6;  // of a file's floats
  std::vector<HalfSpace> faces;
  for (const Triangle& t : mesh.triangles) {
    const auto holds_it = [&](const HalfSpace& face) {
      return std::ranges::all_of(
          t, [&](size_t i) { return face.normal.dot(mesh.vertices[i]) > face.offset - kRounding; });
    };
    if (std::ranges::any_of(faces, holds_it) || mesh.normal_of(t).length() < kRounding) continue;
    const Vec3 normal = mesh.normal_of(t).normalized();
    const HalfSpace face{normal, normal.dot(mesh.vertices[t[0]])};
    const auto is_outside = [&](const Vec3& vertex) { return normal.dot(vertex) > face.offset + kRounding; };
    if (faces.size() == kMostFaces || std::ranges::any_of(mesh.vertices, is_outside)) return {};
    faces.push_back(face);
  }
  return faces;
}

}  // namespace

Mesh mesh_of(TriangleSoup soup, bool smooth) {
  for (const Vec3& vertex : soup.vertices) {
    if (!std::isfinite(vertex.length2())) throw InputError("a vertex is infinite or not a number");
    enforce(limits::kMagnitude, max_component(absolute(vertex)));
  }
  if (!smooth) soup.corner_normals = std::vector<CornerNormals>();
  weld(soup);
  Mesh mesh{std::move(soup)};
  if (smooth) complete_normals(mesh);
  const Box box = box_around(mesh.vertices);
  const double longest = max_component(box.size());
  Vec3 half = box.size() / 2;
  for (int axis = 0; axis < 3; ++axis) half[axis] = half[axis] > 1e-6 * longest ? half[axis] : 1e-3 * longest;
  if (longest < 1e-15 || area_of(mesh) < 1e-12 * longest * longest)
    throw InputError("it has no faces with an area");
  mesh.frame = {diagonal(half), box.center()};
  for (Vec3& vertex : mesh.vertices) vertex = (vertex - box.center()) / half;

  const double volume = volume_of(mesh);
  mesh.closed = std::abs(volume) > 1e-9 && has_no_rim(mesh.triangles);
  if (!mesh.closed) return mesh;
  if (volume < 0) std::ranges::for_each(mesh.triangles, std::ranges::reverse);
  for (CornerNormals& normals : mesh.corner_normals) {
    if (volume < 0) std::swap(normals[0], normals[2]);
  }
  if (!smooth) mesh.faces = faces_of(mesh);
  return mesh;
}

Mesh in_proportion(Mesh mesh) {
  const Vec3 half = mesh.frame.linear * Vec3(1);
  const Vec3 shrink = half / max_component(half);
  for (Vec3& vertex : mesh.vertices) vertex *= shrink;
  for (HalfSpace& face : mesh.faces) {
    const Vec3 normal = face.normal / shrink;
    face = {normal.normalized(), face.offset / normal.length()};
  }
  mesh.frame.linear = diagonal(Vec3(max_component(half)));
  return mesh;
}

double area_of(const Mesh& mesh) {
  double area = 0;
  for (const Triangle& t : mesh.triangles) area += mesh.normal_of(t).length();
  return mesh.closed ? area / 2 : area;
}

}  // namespace frond
