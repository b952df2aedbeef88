#include "renderer/geometry/solid.h"

#include <cmath>
#include <utility>

#include "renderer/geometry/triangles.h"
#include "scene/mesh/blade.h"

namespace frond {
namespace {

// From the point nearest the centre, which stays exact for a very flat ellipsoid.
Interval in_unit_sphere(const Ray& ray) {
  const double scale = ray.direction.length2();
  const Vec3 moment = ray.origin.cross(ray.direction);
  const double inside = scale - moment.length2();
  if (!(inside > 0)) return kNowhere;
  const double middle = -ray.origin.dot(ray.direction);
  const double root = std::sqrt(inside);
  const Vec3 nearest = ray.direction.cross(moment);
  return {(middle - root) / scale, (middle + root) / scale, nearest - ray.direction * root,
          nearest + ray.direction * root};
}

// The cone of a branch, without its ends.
Interval in_unit_cone(const Ray& ray, double taper) {
  const double slope = (taper - 1) / 2;
  const auto gradient = [&](const Vec3& at) { return Vec3(at.x, at.y, -slope * (1 + slope + slope * at.z)); };
  const Vec3& d = ray.direction;
  const double shift = -ray.origin.dot(d) / d.length2();  // to where little cancels
  const Vec3 o = ray.at(shift);
  const double a = d.x * d.x + d.y * d.y - slope * slope * d.z * d.z;
  const double b = gradient(o).dot(d);
  const double c = o.x * o.x + o.y * o.y - std::pow(1 + slope + slope * o.z, 2);
  if (b * b - a * c <= 0) return a <= 0 && c <= 0 ? Interval{} : kNowhere;
  const double q = -(b + std::copysign(std::sqrt(b * b - a * c), b));
  double near = std::min(q / a, c / q);
  double far = std::max(q / a, c / q);
  // A steep ray crosses both halves of the double cone, and the branch is in the half with a positive radius.
  if (a < 0 && slope * d.z > 0) near = std::exchange(far, kInfinity);
  if (a < 0 && slope * d.z < 0) far = std::exchange(near, -kInfinity);
  return {shift + near, shift + far, gradient(o + d * near), gradient(o + d * far)};
}

// Without branches, which could not be predicted.
Interval between_faces(const Vec3& low, const Vec3& high, const Ray& ray) {
  Vec3 near, far;
  for (int axis = 0; axis < 3; ++axis) {
    const double pace = 1 / (ray.direction[axis] + std::copysign(1e-300, ray.direction[axis]));
    const double to_low = (low[axis] - ray.origin[axis]) * pace;
    const double to_high = (high[axis] - ray.origin[axis]) * pace;
    near[axis] = std::min(to_low, to_high);
    far[axis] = std::max(to_low, to_high);
  }
  const auto largest = [](const Vec3& v) {
    return std::max(int{v.y > v.x}, 2 * int{v.z > std::max(v.x, v.y)});
  };
  const int in = largest(near), out = largest(-far);
  Interval interval{near[in], far[out]};
  interval.near_normal[in] = -std::copysign(1.0, ray.direction[in]);
  interval.far_normal[out] = std::copysign(1.0, ray.direction[out]);
  return interval;
}

}  // namespace

void Interval::clip(const Ray& ray, const HalfSpace& half) {
  const double room = half.offset - half.normal.dot(ray.origin);
  const double pace = half.normal.dot(ray.direction);
  const double distance = room / pace;
  if (pace == 0 && room < 0) *this = kNowhere;
  if (pace < 0 && distance > near) {
    near = distance;
    near_normal = half.normal;
  } else if (pace > 0 && distance < far) {
    far = distance;
    far_normal = half.normal;
  }
}

Interval interval_in(const Solid& solid, const TracedMesh& mesh, const Ray& ray, double from, double growth) {
  const Mat3& m = solid.frame.linear;
  const Vec3 x = column(m, 0), y = column(m, 1), z = column(m, 2);
  const Mat3 to_unit =
      from_columns(y.cross(z), z.cross(x), x.cross(y)).transposed() * (1 / x.cross(y).dot(z));
  const Ray local{to_unit * (ray.origin - solid.frame.offset), to_unit * ray.direction};

  Interval interval;
  const auto half = [&](int axis) {
    return 1 + (growth > 0 ? growth * std::sqrt(row(to_unit, axis).length2()) : 0);
  };
  if (solid.shape == Shape::kSphere) {
    interval = in_unit_sphere(local);
  } else if (solid.shape == Shape::kBranch) {
    interval = in_unit_cone(local, solid.taper);
    interval.clip(local, {{0, 0, 1}, half(2)});
    interval.clip(local, {{0, 0, -1}, half(2)});
  } else if (solid.shape == Shape::kMesh && mesh.mesh->blade) {
    interval = interval_in(*mesh.mesh->blade, local, from);
  } else if (solid.shape == Shape::kMesh && mesh.triangles) {
    interval = interval_in_triangles(mesh, local, from + growth / ray.direction.length());
  } else if (solid.shape == Shape::kMesh) {
    for (const auto& [normal, offset] : mesh.mesh->faces)
      interval.clip(local, {normal, offset + growth * std::sqrt(transpose_times(to_unit, normal).length2())});
  } else {
    const Vec3 corner(half(0), half(1), half(2));
    interval = between_faces(-corner, corner, local);
  }
  interval.near_normal = transpose_times(to_unit, interval.near_normal);
  interval.far_normal = transpose_times(to_unit, interval.far_normal);
  return interval;
}

Interval interval_in(const Blade& blade, const Ray& ray, double from) {
  const Vec3& d = ray.direction;
  const double shift = -ray.origin.dot(d) / d.length2();  // to where little cancels
  const Vec3 o = ray.at(shift);
  const double a = blade.cup * d.x * d.x - blade.arch * d.y * d.y;
  const double b = blade.cup * o.x * d.x - blade.arch * o.y * d.y - d.z / 2;
  const double c = blade.cup * o.x * o.x - blade.arch * o.y * o.y + blade.rise - o.z;
  const double q = -(b + std::copysign(std::sqrt(b * b - a * c), b));
  const auto hit_at = [&](double near, double far, const Vec3& at) {
    const Vec3 normal = blade.normal_at(at) * -std::copysign(1.0, blade.normal_at(at).dot(d));
    return Interval{near, far, normal, -normal};
  };
  for (const double root : {std::min(c / q, q / a), std::max(c / q, q / a)}) {
    const Vec3 at = o + d * root;
    if (shift + root > from && std::abs(at.x) <= 1 && std::abs(at.y) <= 1 &&
        blade.holds(static_cast<float>(at.x), static_cast<float>(at.y)))
      return hit_at(shift + root, shift + root, at);
  }
  return hit_at(kInfinity, -kInfinity, std::isfinite(c / q) ? o + d * (c / q) : o);
}

Interval interval_in(const Box& box, const Ray& ray, double growth) {
  return between_faces(box.min - Vec3(growth), box.max + Vec3(growth), ray);
}

Interval interval_in(std::span<const HalfSpace> halves, const Ray& ray) {
  Interval interval;
  for (const HalfSpace& half : halves) interval.clip(ray, half);
  return interval;
}

}  // namespace frond
