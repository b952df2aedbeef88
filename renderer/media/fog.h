// The paper's depth term: what the camera sees fades into the colour of the air.
#pragma once

#include <functional>
#include <vector>

#include "scene/scene.h"

namespace frond {

// The share of a surface's light that gets through.
inline float transmittance(const Fog& fog, double distance) {
  return static_cast<float>(1 / (1 + distance / fog.half_distance));
}

// The distance up to which that share of all the fog lies.
inline double distance_for(const Fog& fog, double share) { return fog.half_distance * share / (1 - share); }

// A sky's broad colours, blurred over some thirty degrees, so that fog shows nothing of what a solid hides.
class Airlight {
 public:
  explicit Airlight(const std::function<Color(const Vec3f&)>& sky);

  Color at(const Vec3f& direction) const;

 private:
  std::vector<Color> grid_;  // over the cube around the directions, which has no seam and no pole
};

}  // namespace frond
