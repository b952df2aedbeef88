#include "renderer/lights/aim.h"

#include "renderer/geometry/polytope.h"
#include "renderer/geometry/solid.h"
#include "renderer/lights/cone.h"

namespace frond {

namespace {

Cone cone_of_unit_ball(const Vec3& from) {
  const double distance = std::sqrt(from.length2());
  return {-from / distance, distance, 1 / distance, Color(0)};
}

// Three times the volume of the pyramid between the point and each face that looks at it, and their sum.
struct Pyramids {
  std::array<double, Target::kMostFaces + 1> sums;  // over no face, the first, the first two, and so on
  double total;

  Pyramids(const Target& target, const Vec3& from) {
    total = sums[0] = 0;
    for (size_t i = 0; i < target.faces.size(); ++i) {
      const HalfSpace& plane = target.planes[i];
      sums[i + 1] = total += target.faces[i].area * max_of(plane.normal.dot(from) - plane.offset, 0.0);
    }
  }
};

// A step in the target's frame, and the pdf of its direction there times its length cubed.
struct AimStep {
  Vec3 step;
  double density;
};

// A face is picked by its pyramid, and a point evenly on it. The pdf is then the same function on all faces.
AimStep step_to_faces(const Target& target, const Vec3& from, const Vec2f& point) {
  const Pyramids pyramids(target, from);
  if (!(pyramids.total > 0)) return {Vec3(1), 0};
  const double mark = point.x * pyramids.total;
  size_t index = 0;
  for (size_t i = 1; i < target.faces.size(); ++i) index += size_t{pyramids.sums[i] <= mark};
  const Target::Face& face = target.faces[index];
  const double number = (mark - pyramids.sums[index]) / (pyramids.sums[index + 1] - pyramids.sums[index]);
  size_t fan = 0;
  for (size_t i = 1; i + 1 < face.shares.size(); ++i) fan += size_t{face.shares[i] <= number};
  const double across = (number - face.shares[fan]) / (face.shares[fan + 1] - face.shares[fan] + 1e-30);
  const Vec3& first = face.corners[0];
  const Vec3 edge = face.corners[fan + 1] + (face.corners[fan + 2] - face.corners[fan + 1]) * across;
  return {first + (edge - first) * std::sqrt(double{point.y}) - from, 1 / pyramids.total};
}

// A linear map changes solid angles by its determinant, over the cube of its stretch.
double pdf_in_world(const Mat3& frame, double density, double length) {
  return density * length * length * length / std::abs(frame.determinant());
}

}  // namespace

Target target_of(std::vector<HalfSpace> halves) {
  for (HalfSpace& half : halves) half = {half.normal.normalized(), half.offset / half.normal.length()};
  Target target{.area = 0};
  Box box;
  for (size_t i = 0; i < halves.size(); ++i) {
    const Polygon polygon = face_of(halves, i, 10);
    Target::Face face{polygon.area(), {}, {0}};
    if (!(face.area > 1e-18)) continue;
    double sum = 0;
    for (size_t k = 0; k < polygon.count; ++k) {
      box.extendBy(face.corners.emplace_back(polygon.corner(k)));
      if (k < 2) continue;
      sum += (polygon.corners[k - 1] - polygon.corners[0]).cross(polygon.corners[k] - polygon.corners[0]) / 2;
      face.shares.push_back(static_cast<float>(sum / face.area));
    }
    target.area += face.area;
    target.planes.push_back(halves[i]);
    target.faces.push_back(std::move(face));
  }
  if (!target.faces.empty()) target.ball = ball_around(box);
  return target;
}

Aim aim_at(const Target& target, const Mat3& frame, const Vec3& local, const Vec2f& point) {
  AimStep found{};
  if (!target.faces.empty()) {
    found = step_to_faces(target, local, point);
  } else if (const Cone cone = cone_of_unit_ball(local); cone.sine < 1) {
    found = {in_cone(cone.axis, cone.drop(), point), 1 / (2 * kPi * cone.drop())};
  } else {
    return {};
  }
  const Vec3 step = frame * found.step;
  const double length = std::sqrt(step.length2());
  return {step * (1 / length), pdf_in_world(frame, found.density, length)};
}

double pdf_of_aim(const Target& target, const Mat3& frame, const Vec3& local, const Vec3& direction) {
  const Vec3 step = inverse(Affine{frame}).linear * direction;
  if (target.faces.empty()) {
    const Cone cone = cone_of_unit_ball(local);
    return cone.sine < 1 ? pdf_in_world(frame, 1 / (2 * kPi * cone.drop()), 1 / std::sqrt(step.length2()))
                         : 0;
  }
  const double total = Pyramids(target, local).total;
  return total > 0
             ? pdf_in_world(frame, 1 / total, std::max(interval_in(target.planes, {local, step}).near, 0.0))
             : 0;
}

}  // namespace frond
