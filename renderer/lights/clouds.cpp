#include "renderer/lights/clouds.h"

#include <cmath>

#include "scene/base/random.h"

namespace frond {
namespace {

constexpr int kCloudCells = 2048;
// The layer curves down with the earth, which brings the horizon in to a finite distance.
constexpr float kCurvature = 0.2f;

size_t cloud_index(int x, int y) {
  return static_cast<size_t>(y) * (kCloudCells + 1) + static_cast<size_t>(x);
}

// Displacements shrink with the step below the size of a cloud, and fade out above it.
double displacement_at(int step, double scale) {
  const double size = step / (48 * scale);
  return size <= 1 ? std::pow(size, 0.8) : 1 / size;
}

// Diamond-square. A point's displacement depends only on the seed and its place.
std::vector<float> displace_midpoints(const Clouds& settings) {
  std::vector<float> heights(cloud_index(0, kCloudCells + 1), 0);
  const auto height = [&](int x, int y) {
    const auto mirror = [](int at) { return kCloudCells - std::abs(kCloudCells - std::abs(at)); };
    return heights[cloud_index(mirror(x), mirror(y))];
  };
  for (int step = kCloudCells / 2; step > 0; step /= 2) {
    const double amount = displacement_at(step, settings.scale);
    const auto displace = [&](int x, int y, int dx, int dy) {
      const float around =
          height(x + dx, y + dy) + height(x - dx, y - dy) + height(x + dy, y - dx) + height(x - dy, y + dx);
      const double shift = amount * (2 * to_unit(mix(settings.seed, cloud_index(x, y))) - 1);
      heights[cloud_index(x, y)] = around / 4 + static_cast<float>(shift);
    };
    for (int y = step; y < kCloudCells; y += 2 * step) {
      for (int x = step; x < kCloudCells; x += 2 * step) displace(x, y, step, step);
    }
    for (int y = 0; y <= kCloudCells; y += step) {
      for (int x = y / step % 2 == 0 ? step : 0; x <= kCloudCells; x += 2 * step) displace(x, y, step, 0);
    }
  }
  return heights;
}

float height_at(const CloudMap& map, float u, float v) {
  const auto cell = [](float at) {
    return std::clamp((at + 1) * (kCloudCells / 2.0f), 0.0f, kCloudCells - 0.01f);
  };
  const float x = cell(u);
  const float y = cell(v);
  const auto left = static_cast<int>(x);
  const auto top = static_cast<int>(y);
  const auto across = [&](int at) {
    const float* pair = &map.heights[cloud_index(left, at)];
    return pair[0] + (pair[1] - pair[0]) * (x - static_cast<float>(left));
  };
  return across(top) + (across(top + 1) - across(top)) * (y - static_cast<float>(top));
}

float smooth_step(float t) {
  t = std::clamp(t, 0.0f, 1.0f);
  return t * t * (3 - 2 * t);
}

}  // namespace

CloudMap make_cloud_map(const Clouds& settings) {
  CloudMap map{settings, displace_midpoints(settings)};
  std::vector<float> sorted;
  for (size_t i = 0; i < map.heights.size(); i += 97) sorted.push_back(map.heights[i]);
  std::sort(sorted.begin(), sorted.end());
  const auto quantile = [&](double share) {
    return sorted[static_cast<size_t>(share * static_cast<double>(sorted.size() - 1))];
  };
  const float deviation = std::max((quantile(0.84) - quantile(0.16)) / 2, 1e-20f);
  const float edge = quantile(1 - settings.cover);
  for (float& height : map.heights) height = (height - edge) / deviation;
  return map;
}

CloudSample cloud_at(const CloudMap& map, const Vec3f& direction, const Vec3f& to_sun) {
  if (direction.y <= 0 || map.settings.cover == 0) return {};
  const float reach = kCurvature / (direction.y + kCurvature);
  const float u = direction.x * reach;
  const float v = direction.z * reach;
  const float height = height_at(map, u, v);
  const float opacity = smooth_step((height + 0.35f) / 0.9f) * smooth_step(direction.y / 0.12f);
  if (opacity == 0) return {};
  // What lies towards the sun, and towards the zenith, is what shades this spot.
  const auto step = static_cast<float>(0.012 * map.settings.scale);
  const float shade =
      height_at(map, u + (to_sun.x - direction.x) * step, v + (to_sun.z - direction.z) * step);
  return {opacity, smooth_step(1 - 0.22f * height + 0.3f * (height - shade))};
}

}  // namespace frond
