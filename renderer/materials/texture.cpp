#include "renderer/materials/texture.h"

#include <array>
#include <cmath>

#include "scene/base/lanes.h"
#include "scene/base/noise.h"
#include "scene/base/random.h"

namespace frond {
namespace {

struct SolidNoise {
  float value = 0;
  Vec3f slope{0};
};

// Value noise at a few points, which share the work in vector lanes.
template <size_t kCount>
std::array<SolidNoise, kCount> value_noises(const std::array<Vec3, kCount>& points) {
  constexpr std::uint64_t kX = 0xd1b54a32d192ed03, kY = 0xabc98388fb8fac03, kZ = 0x8cb92ba72f3d8dd7;
  static constexpr std::array<std::uint64_t, 8> kToCorner{0,  kX,      kY,      kX + kY,
                                                          kZ, kX + kZ, kY + kZ, kX + kY + kZ};
  std::array<std::array<float, kCount>, 8> heights;
  std::array<std::uint64_t, kCount> keys;
  std::array<std::array<float, kCount>, 3> within;
  for (size_t i = 0; i < kCount; ++i) {
    keys[i] = 0;
    for (size_t axis = 0; axis < 3; ++axis) {
      const double at = points[i][static_cast<int>(axis)], corner = std::floor(at);
      keys[i] += static_cast<std::uint64_t>(cell_index(corner)) * kToCorner[size_t{1} << axis];
      within[axis][i] = static_cast<float>(at - corner);
    }
  }
  for (size_t corner = 0; corner < 8; ++corner) {
    for (size_t i = 0; i < kCount; ++i)
      heights[corner][i] =
          static_cast<float>(static_cast<std::int32_t>(mix(keys[i] + kToCorner[corner]))) * 0x1p-31f;
  }
  std::array<SolidNoise, kCount> noises;
  for (size_t i = 0; i < kCount; ++i) {
    const Vec3f t(within[0][i], within[1][i], within[2][i]);
    const Vec3f blend = t * t * (Vec3f(3) - t * 2), pace = t * (Vec3f(1) - t) * 6;
    const auto between = [](float a, float b, float share) { return a + (b - a) * share; };
    const auto across = [&](size_t first, size_t u, size_t v, float u_share, float v_share) {
      return between(between(heights[first][i], heights[first + u][i], u_share),
                     between(heights[first + v][i], heights[first + u + v][i], u_share), v_share);
    };
    const float low = across(0, 1, 2, blend.x, blend.y), high = across(4, 1, 2, blend.x, blend.y);
    const Vec3f rise(across(1, 2, 4, blend.y, blend.z) - across(0, 2, 4, blend.y, blend.z),
                     across(2, 1, 4, blend.x, blend.z) - across(0, 1, 4, blend.x, blend.z), high - low);
    noises[i] = {between(low, high, blend.z), rise * pace};
  }
  return noises;
}

FROND_WIDE SolidNoise solid_noise(const Vec3& at) {
  constexpr size_t kOctaves = 4;
  // Twice a rotation that keeps no axis.
  const Mat3 next = Mat3(2, -1, 2, 2, 2, -1, -1, 2, 2) * (2.0 / 3);
  std::array<Vec3, kOctaves> points;
  Vec3 turned = at * 0.5;
  for (size_t i = 0; i < kOctaves; ++i) {
    turned = next * turned;
    points[i] = turned + Vec3(17.3 * static_cast<double>(i));
  }
  const std::array<SolidNoise, kOctaves> octaves = value_noises(points);
  SolidNoise sum;
  for (size_t i = kOctaves; i-- > 0;) {
    sum = {octaves[i].value + 0.6f * sum.value,
           Vec3f(transpose_times(next, Vec3(octaves[i].slope + sum.slope * 0.6f)))};
  }
  return {sum.value, sum.slope * 0.5f};
}

// Folded about zero, a noise has sharp valleys between flat ridges. Small flakes and broad stains break those
// up.
SolidNoise furrowed(const SolidNoise& noise, const Vec3& at) {
  const SolidNoise flakes = solid_noise(at * 1.7);
  const float ridge = std::exp(-3 * std::abs(noise.value));
  return {0.4f - 1.3f * ridge + 0.5f * flakes.value + 0.4f * value_noises<1>({at * 0.13})[0].value,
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
