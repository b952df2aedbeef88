#include "renderer/media/fog.h"

#include "renderer/sampling/warp.h"

namespace frond {
namespace {

constexpr int kAirlightSide = 11;

Imath::V3i airlight_cell(int index) {
  return {index % kAirlightSide, index / kAirlightSide % kAirlightSide,
          index / kAirlightSide / kAirlightSide};
}

}  // namespace

Airlight::Airlight(const std::function<Color(const Vec3f&)>& sky) {
  constexpr int kPoints = 1024;
  std::vector<Vec3f> directions;
  std::vector<Color> colors;
  std::vector<float> peaks;
  for (int i = 0; i < kPoints; ++i) {
    const Vec2f point = fibonacci_point(i, kPoints);
    directions.push_back(on_sphere(1 - 2 * point.x, point.y));
    peaks.push_back(max_component(colors.emplace_back(sky(directions.back()))));
  }
  // The sun of a sky image would light the fog or not, as a point happened to fall on it.
  const auto bright = peaks.begin() + kPoints * 99 / 100;
  std::ranges::nth_element(peaks, bright);
  for (Color& color : colors) color *= max_component(color) > *bright ? *bright / max_component(color) : 1;

  for (int i = 0; i < kAirlightSide * kAirlightSide * kAirlightSide; ++i) {
    const Vec3f axis = (Vec3f(airlight_cell(i)) - Vec3f((kAirlightSide - 1) / 2.0f)).normalized();
    Color sum(0);
    float weights = 1e-20f;
    for (size_t j = 0; j < directions.size(); ++j) {
      const float cosine = std::max(axis.dot(directions[j]), 0.0f);
      const float weight = cosine * cosine * cosine * cosine;
      sum += colors[j] * weight;
      weights += weight;
    }
    grid_.push_back(sum / weights);
  }
}

Color Airlight::at(const Vec3f& direction) const {
  const Vec3f place = (direction * 0.999f + Vec3f(1)) * ((kAirlightSide - 1) / 2.0f);
  const Imath::V3i low(place);
  const Vec3f rest = place - Vec3f(low);
  Color sum(0);
  for (int i = 0; i < 8; ++i) {
    const Imath::V3i step(i & 1, i >> 1 & 1, i >> 2);
    const Imath::V3i cell = low + step;
    const float weight =
        (step.x ? rest.x : 1 - rest.x) * (step.y ? rest.y : 1 - rest.y) * (step.z ? rest.z : 1 - rest.z);
    const int index = (cell.z * kAirlightSide + cell.y) * kAirlightSide + cell.x;
    sum += grid_[static_cast<size_t>(index)] * weight;
  }
  return sum;
}

}  // namespace frond
