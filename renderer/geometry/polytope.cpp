#include "renderer/geometry/polytope.h"

namespace frond {

double Polygon::area() const {
  double sum = 0;
  for (size_t i = 0; i < count; ++i) sum += corners[i].cross(corners[(i + 1) % count]) / 2;
  return sum;
}

Polygon face_of(std::span<const HalfSpace> halves, size_t index, double radius) {
  const HalfSpace& own = halves[index];
  // The face starts as a large square, and each other plane clips it.
  Polygon face{{Vec2(-radius, -radius), Vec2(radius, -radius), Vec2(radius, radius), Vec2(-radius, radius)},
               4,
               {frame_about(own.normal), own.normal * own.offset}};
  std::array<Vec2, Polygon::kMostCorners> kept;
  for (size_t other = 0; other < halves.size() && face.count > 0; ++other) {
    if (other == index) continue;
    const HalfSpace half = preimage(face.plane, halves[other]);
    const Vec2 slope(half.normal.x, half.normal.y);
    // Of two faces in one plane, the first is kept.
    const double room = half.offset + (other < index && half.normal.z > 0 ? -1e-12 : 1e-12) * radius;
    size_t left = 0;
    for (size_t i = 0, before = face.count - 1; i < face.count && left + 2 <= kept.size(); before = i++) {
      const Vec2 &start = face.corners[before], &end = face.corners[i];
      const double from = room - slope.dot(start), to = room - slope.dot(end);
      if ((from < 0) != (to < 0)) kept[left++] = start + (end - start) * (from / (from - to));
      if (to >= 0) kept[left++] = end;
    }
    std::copy_n(kept.begin(), face.count = left, face.corners.begin());
  }
  return face;
}

}  // namespace frond
