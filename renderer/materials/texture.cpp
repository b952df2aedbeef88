#include "renderer/materials/texture.h"

#include <array>
#include <cmath>

#include "scene/base/noise.h"
#include "scene/base/random.h"

namespace frond {
namespace {

struct SolidNoise {
  float value = 0;
  Vec3f slope{0};
};

SolidNoise solid_value_noise(const Vec3& at) {
  const Vec3 corner(std::floor(at.x), std::floor(at.y), std::floor(at.z));
  const auto key = [](double index, std::uint64_t step) {
    return static_cast<std::uint64_t>(cell_index(index)) * step;
  };
  constexpr std::uint64_t kX = 0xd1b54a32d192ed03, kY = 0xabc98388fb8fac03, kZ = 0x8cb92ba72f3d8dd7;
  const std::uint64_t first = key(corner.x, kX) + key(corner.y, kY) + key(corner.z, kZ);
  const Vec3f t(at - corner);
  const Vec3f blend = t * t * (Vec3f(3) - t * 2);
  const Vec3f pace = t * (Vec3f(1) - t) * 6;
  SolidNoise noise;
  for (std::uint64_t i = 0; i < 8; ++i) {
    const std::uint64_t x = i & 1, y = i >> 1 & 1, z = i >> 2;
    const float height =
        static_cast<float>(static_cast<std::int32_t>(mix(first + x * kX + y * kY + z * kZ))) * 0x1p-31f;
    const Vec3f share(x ? blend.x : 1 - blend.x, y ? blend.y : 1 - blend.y, z ? blend.z : 1 - blend.z);
    const Vec3f rate(x ? pace.x : -pace.x, y ? pace.y : -pace.y, z ? pace.z : -pace.z);
    noise.value += height * share.x * share.y * share.z;
    noise.slope += rate * Vec3f(share.y * share.z, share.x * share.z, share.x * share.y) * height;
  }
  return noise;
}

SolidNoise solid_noise(const Vec3& at) {
  // Twice a rotation that keeps no axis.
  constexpr double kThird = 2.0 / 3;
  const Mat3 next = Mat3(2, -1, 2, 2, 2, -1, -1, 2, 2) * kThird;
  SolidNoise sum;
  Mat3 octave = next * 0.5;
  float amount = 1;
  for (int i = 0; i < 4; ++i, amount *= 0.6f, octave = next * octave) {
    const SolidNoise noise = solid_value_noise(octave * at + Vec3(17.3 * i));
    sum.value += amount * noise.value;
    sum.slope += Vec3f(transpose_times(octave, Vec3(noise.slope))) * amount;
  }
  return sum;
}

// Folded about zero, a noise has sharp valleys between flat ridges. Small flakes and broad stains break those
// up.
SolidNoise furrowed(const SolidNoise& noise, const Vec3& at) {
  const SolidNoise flakes = solid_noise(at * 1.7);
  const float ridge = std::exp(-3 * std::abs(noise.value));
  return {0.4f - 1.3f * ridge + 0.5f * flakes.value + 0.4f * solid_value_noise(at * 0.13).value,
          noise.slope * std::copysign(3.9f * ridge, noise.value) + flakes.slope * 0.85f};
}

// Between the four nearest pixels. The image repeats, with y up and its lower left corner at the origin.
Color texel_at(const Raster& image, const Vec2& at) {
  const Vec2 pixel((at.x - std::floor(at.x)) * image.width - 0.5,
                   (std::ceil(at.y) - at.y) * image.height - 0.5);
  const int x = static_cast<int>(pixel.x + 1) - 1, y = static_cast<int>(pixel.y + 1) - 1;
  const auto across = [&](int row) {
    const Color& left = image.at((x + image.width) % image.width, row % image.height);
    return left +
           (image.at((x + 1) % image.width, row % image.height) - left) * static_cast<float>(pixel.x - x);
  };
  const Color upper = across(y + image.height);
  return upper + (across(y + 1) - upper) * static_cast<float>(pixel.y - y);
}

}  // namespace

Color texture_at(const Texture& texture, const Vec3& point, const Vec3f& normal) {
  const Vec3 at = point / texture.size;
  if (!texture.image.pixels || !std::isfinite(at.length2())) return Color(1);
  const std::array<Vec2, 3> views{Vec2(-at.z, at.y), Vec2(at.x, -at.z), Vec2(at.x, at.y)};
  const Vec3f weights = normal * normal * normal * normal;
  Color sum(0);
  for (int axis = 0; axis < 3; ++axis) {
    if (weights[axis] > 0)
      sum += texel_at(*texture.image.pixels, views[static_cast<size_t>(axis)]) * weights[axis];
  }
  return sum / (weights.x + weights.y + weights.z);
}

Color pattern_at(const Ground& ground, const Vec3& point) {
  const Vec2 at = Vec2(point.x, point.z) / ground.size;
  const std::int64_t count = std::ssize(ground.colors);
  if (ground.pattern == Pattern::kChecker) {
    return ground
        .colors[static_cast<size_t>(((cell_index(at.x) + cell_index(at.y)) % count + count) % count)];
  }
  const double share = std::clamp(0.5 + 0.55 * fractal_noise(at, 6, 0.7).value, 0.0, 1.0);
  const double place = share * static_cast<double>(count - 1);
  const Color& low = ground.colors[static_cast<size_t>(place)];
  const Color& high = ground.colors[static_cast<size_t>(std::ceil(place))];
  return low + (high - low) * static_cast<float>(place - std::floor(place));
}

Vec3f ripple_slope(const Water& water, const Vec3& point) {
  const Vec2 slope = fractal_noise(Vec2(point.x, point.z) / *water.size, 3, 0.35).slope * water.ripples;
  return Vec3f(Vec3(slope.x, 0, slope.y));
}

GrainSample grain_at(const Grain& grain, const Color& color, const Vec3& point) {
  const double finest = std::min({grain.size.x, grain.size.y, grain.size.z});
  SolidNoise noise = solid_noise(point / grain.size);
  noise.slope *= Vec3f(Vec3(finest) / grain.size);
  if (grain.furrows > 0) {
    const SolidNoise bark = furrowed(noise, point / finest);
    noise = {std::lerp(noise.value, bark.value, grain.furrows),
             noise.slope + (bark.slope - noise.slope) * grain.furrows};
  }
  const float share =
      grain.amount * std::clamp(0.5f - 0.8f * noise.value, 0.0f, 1.0f);  // most in the hollows
  return {color + (grain.color.value_or(color * 0.25f) - color) * share, noise.slope * (0.5f * grain.bump)};
}

Color drifted(const Color& color, float amount, std::uint64_t key) {
  const std::uint64_t bits = mix(key + kGoldenStep);
  const float light = amount * static_cast<float>(static_cast<std::int32_t>(bits)) * 0x1p-31f;
  const float warmth = amount * static_cast<float>(static_cast<std::int32_t>(bits >> 32)) * 0x1p-31f;
  return color * Color(std::exp(light + warmth), std::exp(light), std::exp(light - warmth / 2));
}

}  // namespace frond
