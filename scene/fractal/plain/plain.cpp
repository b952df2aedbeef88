#include "scene/fractal/plain/plain.h"

#include "scene/fractal/affine/affine.h"

namespace frond {
namespace {

// Where the line from the middle of the unit shape in that direction leaves it.
Vec3 on_unit_shape(const Solid& solid, const Vec3& direction) {
  if (solid.shape == Shape::kSphere) return direction;
  if (solid.shape == Shape::kCube) return direction / max_component(absolute(direction));
  const double by_side =
      (2 * std::hypot(direction.x, direction.y) + (1 - solid.taper) * direction.z) / (1 + solid.taper);
  return direction / std::max(by_side, std::abs(direction.z));
}

}  // namespace

Traits traits_of(const PlainShape& /*shape*/) { return {.noun = "a plain shape", .is_affine = true}; }

Attractor analyse(const PlainShape& shape) {
  // A shape is built as a code at depth 0. A code needs a map, though this one is never applied.
  Attractor attractor = analyse(AffineIfs{{.maps = {scaling(0.5)}}});
  attractor.hulls = {hull_of_solid(shape.solid)};
  return attractor;
}

LeafSource source_of(const PlainShape& /*shape*/, const GeometrySpec& spec, Method method) {
  return source_of(AffineIfs(), spec, method);
}

std::optional<double> dimension_of(const PlainShape& /*shape*/, const Attractor& /*attractor*/) {
  return std::nullopt;
}

std::vector<Point> sample_points(const PlainShape& shape, const Attractor& /*attractor*/, size_t count,
                                 std::uint32_t /*addresses*/) {
  std::vector<double> areas;
  for (size_t i = 0; shape.mesh && i < shape.mesh->triangles.size(); ++i)
    areas.push_back((i > 0 ? areas.back() : 0) + shape.mesh->normal_of(shape.mesh->triangles[i]).length());
  Random random(0);
  std::vector<Point> points(count);
  for (Point& point : points) {
    if (shape.mesh) {
      const double u = random.uniform(), v = random.uniform();
      const auto found = std::ranges::lower_bound(areas, random.uniform() * areas.back());
      const auto [a, b, c] = shape.mesh->triangles[static_cast<size_t>(found - areas.begin())];
      const std::vector<Vec3>& at = shape.mesh->vertices;
      point.position = shape.solid.frame(at[a] + (at[b] - at[a] + (at[c] - at[b]) * v) * std::sqrt(u));
    } else {
      point.position = shape.solid.frame(on_unit_shape(shape.solid, random_direction(random)));
    }
  }
  return points;
}

GeometrySpec spec_of(const PlainShape& shape) {
  return {.primitive = shape.solid.shape,
          .generator = shape.solid.frame,
          .taper = shape.solid.taper,
          .depth = 0,
          .mesh = shape.mesh};
}

}  // namespace frond
