#include "renderer/film/tone.h"

#include <algorithm>
#include <cmath>

#include "scene/base/random.h"

namespace frond {
namespace {

// Also takes NaN to `low`.
float limited(float value, float low, float high) { return value > low ? std::min(value, high) : low; }

// Just under half a level either way, so that a colour that is exactly an 8-bit level keeps it.
float dither_at(int x, int y) {
  const double unit = to_unit(mix(static_cast<std::uint64_t>(x), static_cast<std::uint64_t>(y)));
  return static_cast<float>(unit - 0.5) * 0.98f;
}

std::uint8_t level_of(float value, float dither) {
  return static_cast<std::uint8_t>(limited(value * 255 + 0.5f + dither, 0, 255));
}

}  // namespace

Tone tone_for(const ImageSettings& image) {
  return {image.exposure, image.shading == Shading::kClassic ? Tonemap::kNone : image.tonemap};
}

Color soft_curve(const Color& color) {
  constexpr float kKnee = 0.7f;
  constexpr float kHalfWhite = 6;  // this far above 1, a colour is halfway to white
  const float peak = max_component(color);
  if (peak <= kKnee) return color;
  const float over = (peak - kKnee) / (1 - kKnee);
  const float shown = kKnee + (1 - kKnee) * over / (1 + over);
  const float glare = std::max(0.0f, peak - 1) / kHalfWhite;
  const float kept = 1 / (1 + glare * glare);
  return (color * (kept / peak) + Color(1 - kept)) * shown;
}

Rgba develop_pixel(const Color& color, float alpha, const Tone& tone, int x, int y) {
  constexpr float kBrightest = 1e15f;  // its square is still a float
  if (!(alpha > 0)) return {0, 0, 0, 0};
  Color shown = color * (std::exp2(static_cast<float>(tone.exposure)) / alpha);
  for (int i = 0; i < 3; ++i) shown[i] = limited(shown[i], 0, kBrightest);
  if (tone.curve == Tonemap::kSoft) shown = soft_curve(shown);
  const float dither = dither_at(x, y);
  const auto level = [&](float linear) { return level_of(srgb_from_linear(linear), dither); };
  return {level(shown.x), level(shown.y), level(shown.z), level_of(alpha, 0)};
}

}  // namespace frond
