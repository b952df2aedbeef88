// A layer of cloud, made by random midpoint displacement.
#pragma once

#include <vector>

#include "scene/scene.h"

namespace frond {

// One square of noise spans the whole sky, so there is no seam and nothing repeats.
struct CloudMap {
  Clouds settings;
  std::vector<float> heights;  // in standard deviations above the edge of a cloud
};

CloudMap make_cloud_map(const Clouds& settings);

struct CloudSample {
  float opacity = 0;
  float light = 1;  // 1 on the sunlit edge, towards 0 under the thick of it
};

// Both directions are unit vectors.
CloudSample cloud_at(const CloudMap& map, const Vec3f& direction, const Vec3f& to_sun);

}  // namespace frond
