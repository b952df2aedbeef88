#include <cmath>

#include "renderer/geometry/leaf_blocks.h"

namespace frond {
namespace {

// These take a ray in the frame of the unit shape, and give a normal of any length that faces it.

// Built from the point nearest the centre, which stays exact for a very flat ellipsoid.
Vec3 sphere_normal(const Vec3& origin, const Vec3& direction) {
  const double scale = direction.length2();
  const Vec3 moment = origin.cross(direction);
  return direction.cross(moment) - direction * std::sqrt(std::max(scale - moment.length2(), 1e-12 * scale));
}

Vec3 cube_normal(const Vec3& origin, const Vec3& direction, const Vec3& half) {
  const auto entry = [&](int axis) {
    const double ahead = -std::copysign(1.0, direction[axis]) * origin[axis] - half[axis];
    return direction[axis] == 0 ? -kInfinity : ahead / std::abs(direction[axis]);
  };
  const Vec3 entries(entry(0), entry(1), entry(2));
  // Without branches, which could not be predicted.
  const int x = int{entries.x >= entries.y} & int{entries.x >= entries.z};
  const int y = (1 - x) & int{entries.y >= entries.z};
  return {std::copysign(x, -direction.x), std::copysign(y, -direction.y),
          std::copysign(1 - x - y, -direction.z)};
}

Vec3 branch_normal(const Vec3& origin, const Vec3& direction, double taper) {
  const double slope = (taper - 1) / 2;
  const auto radius_at = [&](double z) { return (1 + taper) / 2 + slope * z; };
  const double end = std::copysign(1.0, -direction.z);
  const Vec3 on_end = origin + direction * ((end - origin.z) / direction.z);
  if (std::hypot(on_end.x, on_end.y) <= radius_at(end)) return {0, 0, end};

  const auto gradient = [&](const Vec3& at) { return Vec3(at.x, at.y, -slope * radius_at(at.z)); };
  const double a = direction.x * direction.x + direction.y * direction.y - std::pow(slope * direction.z, 2);
  const double b = gradient(origin).dot(direction);
  const double c = origin.x * origin.x + origin.y * origin.y - std::pow(radius_at(origin.z), 2);
  const Vec3 normal = gradient(origin + direction * (c / (std::sqrt(std::max(b * b - a * c, 0.0)) - b)));
  return normal.dot(direction) < 0 ? normal : -direction;
}

}  // namespace

Vec3 normal_at_entry(const LeafBlocks& blocks, size_t slot, const Vec3& origin, const Vec3& direction) {
  const Row* rows = &blocks.rows[slot / kLanes * rows_of(blocks.kind)];
  const auto number = [&](size_t index) -> double { return rows[index][slot % kLanes]; };
  const auto triple = [&](size_t first) { return Vec3(number(first), number(first + 1), number(first + 2)); };
  const Vec3 from = origin - triple(0);
  if (blocks.kind == LeafKind::kBox) return cube_normal(from, direction, triple(3));
  if (blocks.kind == LeafKind::kSphere) return sphere_normal(from * (1 / number(3)), direction);

  const auto [ray, to_unit] = in_unit_shape(blocks, slot, origin, direction);
  const auto& [o, d] = ray;
  const Vec3 normal =
      blocks.kind == LeafKind::kEllipsoid  ? sphere_normal(o, d)
      : blocks.kind == LeafKind::kBlade    ? interval_in(blocks.source.blade(), {o, d}).near_normal
      : blocks.kind == LeafKind::kPolytope ? interval_in(blocks.source.faces(), {o, d}).near_normal
      : blocks.kind == LeafKind::kCube     ? cube_normal(o, d, Vec3(1))
                                           : branch_normal(o, d, number(12));
  return unit(transpose_times(to_unit, normal));
}

Vec3 normal_at_entry(Shape shape, double radius, const Ray& ray) {
  return shape == Shape::kSphere ? sphere_normal(ray.origin * (1 / radius), ray.direction)
                                 : cube_normal(ray.origin, ray.direction, Vec3(radius));
}

}  // namespace frond
