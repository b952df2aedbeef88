#include "renderer/tools/nightly/difference.h"

#include <cmath>

namespace frond {
namespace {

int largest_step(const Rgba& a, const Rgba& b) {
  int step = 0;
  for (size_t c = 0; c < a.size(); ++c) step = std::max(step, std::abs(a[c] - b[c]));
  return step;
}

// The square root makes a step of a few levels plain to see.
Rgba heat_of(int step) {
  static const std::array<Color, 3> kRamp{Color(70, 20, 120), Color(230, 70, 60), Color(255, 245, 140)};
  const float along = 2 * std::sqrt(static_cast<float>(step) / 255);
  const size_t low = along < 1 ? 0 : 1;
  const Color color = kRamp[low] + (kRamp[low + 1] - kRamp[low]) * (along - static_cast<float>(low));
  const auto level = [](float value) { return static_cast<std::uint8_t>(value); };
  return {level(color.x), level(color.y), level(color.z), 255};
}

// A dim copy of the picture, to show where a change lies.
Rgba ghost_of(const Rgba& pixel) {
  const auto grey = static_cast<std::uint8_t>((pixel[0] + pixel[1] + pixel[2]) / 15);
  return {grey, grey, grey, 255};
}

}  // namespace

Difference difference_between(const Rendering& before, const Rendering& after) {
  Difference difference{.picture = after.picture};
  const size_t count = after.picture.pixels.size();
  double squares = 0;
  double sum = 0;
  size_t differing = 0;
  for (size_t i = 0; i < count; ++i) {
    const Vec3 was(before.linear.pixels[i]);
    const Vec3 is(after.linear.pixels[i]);
    const int step = largest_step(before.picture.pixels[i], after.picture.pixels[i]);
    const bool differs = step > 0 || was != is;
    differing += differs ? 1 : 0;
    squares += (is - was).length2() / 3;
    sum += (is + was).dot(Vec3(1)) / 6;
    difference.picture.pixels[i] = differs ? heat_of(step) : ghost_of(after.picture.pixels[i]);
  }
  const auto pixels = static_cast<double>(count);
  difference.pixels = static_cast<double>(differing) / pixels;
  const double rms = std::sqrt(squares / pixels) / (sum / pixels);
  difference.rms = std::isfinite(rms) ? rms : 0;  // two black images
  return difference;
}

}  // namespace frond
