#include "renderer/lights/environment_map.h"

#include <cmath>
#include <span>

namespace frond {
namespace {

// Wraps around the horizon, and stops at the poles.
Color texel(const Raster& image, int x, int y) {
  const Color& color = image.at((x + image.width) % image.width, std::clamp(y, 0, image.height - 1));
  const auto sound = [](float value) { return value > 0 ? std::min(value, 1e20f) : 0; };
  return {sound(color.x), sound(color.y), sound(color.z)};
}

// Interpolation spreads each texel over its neighbours, so their light counts too.
double brightness_around(const Raster& image, int x, int y) {
  double sum = 0;
  for (int i = 0; i < 9; ++i) {
    sum += (i % 3 == 1 ? 6.0 : 1.0) * (i / 3 == 1 ? 6.0 : 1.0) *
           luminance(texel(image, x + i % 3 - 1, y + i / 3 - 1));
  }
  return sum + 1e-20;
}

// Appends running sums that go from 0 to 1, and returns the total.
double append_cumulative(const std::vector<double>& weights, std::vector<float>& to) {
  double total = 0;
  for (const double weight : weights) total += weight;
  double sum = 0;
  to.push_back(0);
  for (const double weight : weights) to.push_back(static_cast<float>((sum += weight) / total));
  return total;
}

double invert_cumulative(std::span<const float> cumulative, float share) {
  const auto after = std::upper_bound(cumulative.begin() + 1, cumulative.end() - 1, share);
  const double within = (share - after[-1]) / (after[0] - after[-1]);
  return static_cast<double>(after - cumulative.begin() - 1) + std::clamp(within, 1e-3, 1 - 1e-3);
}

}  // namespace

EnvironmentMap::EnvironmentMap(std::shared_ptr<const Raster> image, double rotate_degrees, double intensity)
    : image_(std::move(image)),
      turn_(std::fmod(rotate_degrees, 360) / 360),
      intensity_(static_cast<float>(intensity)) {
  std::vector<double> rows;
  std::vector<double> weights(static_cast<size_t>(image_->width));
  for (int y = 0; y < image_->height; ++y) {
    for (int x = 0; x < image_->width; ++x)
      weights[static_cast<size_t>(x)] = brightness_around(*image_, x, y);
    rows.push_back(append_cumulative(weights, in_row_) * std::sin(kPi * (y + 0.5) / image_->height));
  }
  append_cumulative(rows, over_rows_);
}

Vec2 EnvironmentMap::place_of(const Vec3f& direction) const {
  const double u = 0.5 + std::atan2(direction.x, -direction.z) / (2 * kPi) + turn_;
  const double v = std::atan2(std::hypot(direction.x, direction.z), direction.y) / kPi;
  return {std::min(u - std::floor(u), 1 - 1e-12) * image_->width, std::min(v, 1 - 1e-12) * image_->height};
}

Color EnvironmentMap::radiance(const Vec3f& direction) const {
  const Vec2 at = place_of(direction) - Vec2(0.5);
  const auto x = static_cast<int>(std::floor(at.x));
  const auto y = static_cast<int>(std::floor(at.y));
  const auto blend = [](const Color& a, const Color& b, double t) {
    return a + (b - a) * static_cast<float>(t);
  };
  const auto across = [&](int line) {
    return blend(texel(*image_, x, line), texel(*image_, x + 1, line), at.x - x);
  };
  return blend(across(y), across(y + 1), at.y - y) * intensity_;
}

Vec3f EnvironmentMap::sample(const Vec2f& point) const {
  const auto stride = static_cast<size_t>(image_->width) + 1;
  const double y = invert_cumulative(over_rows_, point.x);
  const double x =
      invert_cumulative(std::span(in_row_).subspan(static_cast<size_t>(y) * stride, stride), point.y);
  const double polar = kPi * y / image_->height;
  const double around = 2 * kPi * (x / image_->width - 0.5 - turn_);
  return Vec3f(
      Vec3(std::sin(polar) * std::sin(around), std::cos(polar), -std::sin(polar) * std::cos(around)));
}

float EnvironmentMap::pdf(const Vec3f& direction) const {
  const Vec2 at = place_of(direction);
  const auto y = static_cast<size_t>(at.y);
  const size_t x = y * (static_cast<size_t>(image_->width) + 1) + static_cast<size_t>(at.x);
  const double chance = double{over_rows_[y + 1] - over_rows_[y]} * (in_row_[x + 1] - in_row_[x]);
  const double sine = std::max(std::hypot(direction.x, direction.z), 1e-6f);
  return static_cast<float>(chance * image_->width * image_->height / (2 * kPi * kPi * sine));
}

}  // namespace frond
