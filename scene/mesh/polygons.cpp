#include "scene/mesh/polygons.h"

#include <fmt/core.h>

#include <list>

#include "scene/base/limits.h"

namespace frond {
namespace {

// Ear clipping, in the plane that fits the face best. A convex face becomes a fan about its first corner.
void clip_ears(std::span<const std::uint32_t> corners, TriangleSoup& soup) {
  const auto edge = [&](std::uint32_t a, std::uint32_t b) { return soup.vertices[b] - soup.vertices[a]; };
  Vec3 normal(0);
  for (size_t i = 2; i < corners.size(); ++i)
    normal += edge(corners[0], corners[i - 1]).cross(edge(corners[0], corners[i]));
  const auto turn = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
    return edge(a, b).cross(edge(a, c)).dot(normal);
  };
  // An ear that holds any corner holds one that is not convex.
  std::vector<std::uint32_t> reflex;
  for (size_t i = 0, n = corners.size(); i < n; ++i) {
    if (turn(corners[(i + n - 1) % n], corners[i], corners[(i + 1) % n]) <= 0) reflex.push_back(corners[i]);
  }
  enforce(limits::kReflexCorners, static_cast<double>(reflex.size()));
  const auto is_ear = [&](const Triangle& t) {
    return turn(t[0], t[1], t[2]) > 0 && std::ranges::none_of(reflex, [&](std::uint32_t p) {
             return turn(t[0], t[1], p) >= 0 && turn(t[1], t[2], p) >= 0 && turn(t[2], t[0], p) >= 0 &&
                    std::ranges::none_of(t, [&](std::uint32_t own) { return edge(own, p) == Vec3(0); });
           });
  };

  // The ring is rotated so that its first three corners are the next to try. If a whole round finds no ear,
  // the face crosses itself, and the rest becomes a fan.
  std::list<std::uint32_t> ring(corners.begin(), corners.end());
  for (size_t misses = 0; ring.size() >= 3;) {
    const auto tip = std::next(ring.begin());
    const Triangle triangle{ring.front(), *tip, *std::next(tip)};
    if (misses >= ring.size() || is_ear(triangle)) {
      if (misses < ring.size()) misses = 0;
      soup.triangles.push_back(triangle);
      ring.erase(tip);
    } else {
      ring.splice(ring.end(), ring, ring.begin());
      ++misses;
    }
  }
}

}  // namespace

void enforce_mesh_size(size_t vertices, size_t triangles) {
  enforce(limits::kTriangles, static_cast<double>(std::max(vertices / 3, triangles)));
}

void Polygons::add_vertex(const Vec3& vertex) {
  if (!std::isfinite(vertex.length2())) throw InputError("a vertex is infinite or not a number");
  enforce_mesh_size(vertices_.size() + 1, 0);
  vertices_.push_back(vertex);
}

void Polygons::add_normal(const Vec3& normal) {
  if (normals_.size() < 3 * limits::kTriangles.most)
    normals_.push_back(std::isfinite(normal.length2()) ? Vec3f(normal.normalized()) : Vec3f(0));
}

void Polygons::add_face(std::span<const std::uint32_t> corners, std::span<const std::uint32_t> normals) {
  if (corners.size() < 3) return;
  enforce_mesh_size(0, corners_.size() + corners.size() - 2 * (sizes_.size() + 1));
  corners_.insert(corners_.end(), corners.begin(), corners.end());
  if (normals.empty()) normals = corners;
  normal_indices_.insert(normal_indices_.end(), normals.begin(), normals.end());
  sizes_.push_back(static_cast<std::uint32_t>(corners.size()));
}

void Polygons::add_strip(std::span<const std::uint32_t> corners) {
  for (size_t i = 0; i + 2 < corners.size(); ++i)
    add_face(Triangle{corners[i + i % 2], corners[i + 1 - i % 2], corners[i + 2]});
}

TriangleSoup Polygons::triangulated() && {
  TriangleSoup soup{std::move(vertices_)};
  std::span<const std::uint32_t> rest = corners_;
  std::vector<Vec3f> normal_at(normals_.empty() ? 0 : soup.vertices.size());  // within one face
  for (const std::uint32_t size : sizes_) {
    size == 3 ? soup.triangles.push_back({rest[0], rest[1], rest[2]}) : clip_ears(rest.first(size), soup);
    for (size_t i = 0; i < size && !normals_.empty(); ++i) {
      const std::uint32_t index = normal_indices_[corners_.size() - rest.size() + i];
      normal_at[rest[i]] = index < normals_.size() ? normals_[index] : Vec3f(0);
    }
    while (!normals_.empty() && soup.corner_normals.size() < soup.triangles.size()) {
      const auto [a, b, c] = soup.triangles[soup.corner_normals.size()];
      soup.corner_normals.push_back({normal_at[a], normal_at[b], normal_at[c]});
    }
    rest = rest.subspan(size);
  }
  return soup;
}

std::uint32_t vertex_index(double index, size_t count) {
  if (index >= 0 && index < static_cast<double>(count) && index == std::floor(index))
    return static_cast<std::uint32_t>(index);
  throw InputError(fmt::format("the index {} is out of range for {} vertices", index, count));
}

}  // namespace frond
