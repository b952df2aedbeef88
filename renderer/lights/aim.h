// Directions from a point towards a convex solid, spread over all of it.
#pragma once

#include <vector>

#include "renderer/sampling/sampler.h"
#include "scene/base/ray.h"

namespace frond {

// A solid within a few units of the origin. With no faces, it is the unit ball.
struct Target {
  static constexpr size_t kMostFaces = 16;
  struct Face {
    double area;
    std::vector<Vec3> corners;
    std::vector<float> shares;  // of the area: in the first triangle of its fan, the first two, and so on
  };
  std::vector<HalfSpace> planes;
  std::vector<Face> faces;
  double area = 4 * kPi;
  Ball ball{Vec3(0), 1};  // around it
};

// The intersection of the half spaces, of which there may be at most kMostFaces.
Target target_of(std::vector<HalfSpace> halves);

struct Aim {
  Vec3 direction{0};
  double pdf = 0;  // zero from inside the solid
};

// `frame` takes the target to the world, and `local` is the point in the target's own frame.
Aim aim_at(const Target& target, const Mat3& frame, const Vec3& local, const Vec2f& point);

// The pdf with which aim_at gives that unit direction.
double pdf_of_aim(const Target& target, const Mat3& frame, const Vec3& local, const Vec3& direction);

}  // namespace frond
