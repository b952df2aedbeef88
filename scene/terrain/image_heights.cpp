#include "scene/terrain/image_heights.h"

#include <fmt/core.h>

#include "scene/terrain/terraces.h"

namespace frond {
namespace {

// In the file's own units, such as 0 to 255, or metres.
struct StoredHeights {
  HeightGrid grid;
  double low = kInfinity;
  double high = -kInfinity;
  size_t gaps = 0;
};

[[noreturn]] void refuse_heights(const Terrain& terrain, const std::string& cause) {
  throw InputError(terrain.place,
                   fmt::format("cannot use the heights in {}: {}", terrain.image.string(), cause));
}

StoredHeights stored_heights(const Terrain& terrain) {
  const Raster& image = *terrain.heights;
  StoredHeights stored{{image.width, image.height}};
  std::vector<float>& values = stored.grid.values;
  values.reserve(image.pixels.size());
  for (const Color& pixel : image.pixels) {
    if (pixel.x == kNoHeight || (std::isnan(pixel.x) && terrain.range)) {
      values.push_back(kNoHeight);
      ++stored.gaps;
      continue;
    }
    if (!std::isfinite(pixel.x)) {
      const auto at = std::div(std::ssize(values), stored.grid.width);
      refuse_heights(terrain, fmt::format("the pixel at {},{} is infinite or not a number{}", at.rem, at.quot,
                                          std::isnan(pixel.x) ? "; with `range`, it is taken as a gap" : ""));
    }
    values.push_back(image.white > 0 ? static_cast<float>(std::rint(pixel.x * image.white)) : pixel.x);
    stored.low = std::min<double>(stored.low, values.back());
    stored.high = std::max<double>(stored.high, values.back());
  }
  if (stored.gaps == values.size()) refuse_heights(terrain, "every pixel holds the no-data value");
  return stored;
}

Vec2 range_of(const Terrain& terrain, const StoredHeights& stored, std::vector<std::string>& notes) {
  const double white = terrain.heights->white;
  const std::string span = fmt::format("run from {:g} to {:g}", stored.low, stored.high);
  if (terrain.range && terrain.range->is_auto) return {stored.low, stored.high};
  if (terrain.range) {
    const Vec2 range = terrain.range->ends;
    if (range.x > stored.high || range.y < stored.low ||
        (white > 1 && range.y - range.x <= 1 && stored.high - stored.low > 1)) {
      notes.push_back(fmt::format("the heights in {} {}, so a `range` of [{:g}, {:g}] flattens them",
                                  terrain.image.string(), span, range.x, range.y));
    }
    return range;
  }
  const Vec2 range(0, std::max(white, 1.0));
  const std::string advice = "give `range: auto`, or `range: [low, high]` in those units";
  if (stored.low < range.x || stored.high > range.y)
    refuse_heights(terrain, fmt::format("they {}, and not within 0 to {:g}; {}", span, range.y, advice));
  // Metres are the likely cause: the highest mountain reaches 0.135 of the range of 16 bits.
  if (const double share = (stored.high - stored.low) / range.y;
      share > 0 && share < (white > 255 ? 0.15 : 0.05)) {
    notes.push_back(fmt::format("the heights in {} {}, which is only {:.2g} of the relief; {}",
                                terrain.image.string(), span, share, advice));
  }
  return range;
}

// The step to which the heights were rounded, or zero if there is none. Eight bits stored as sixteen give
// 257.
float rounding_step(const std::vector<float>& values) {
  for (const float step : {257.0f, 1.0f}) {
    if (std::ranges::all_of(values, [&](float value) {
          return value == kNoHeight || value == step * std::rint(value / step);
        }))
      return step;
  }
  return 0;
}

}  // namespace

HeightGrid image_heights(const Terrain& terrain, std::vector<std::string>& notes) {
  StoredHeights stored = stored_heights(terrain);
  const Vec2 range = range_of(terrain, stored, notes);
  if (stored.gaps > 0) {
    notes.push_back(fmt::format("{} has no data for {} of its pixels, which lie at the foot of the relief",
                                terrain.image.string(), stored.gaps));
  }
  const float step = rounding_step(stored.grid.values);
  const double per_unit = range.y > range.x ? 1 / (range.y - range.x) : 0;
  for (float& value : stored.grid.values)
    value = static_cast<float>(std::clamp((value - range.x) * per_unit, 0.0, 1.0));
  // A few levels are meant as steps, and thousands do not show.
  const double levels = (std::min(stored.high, range.y) - std::max(stored.low, range.x)) / step;
  if (step > 0 && levels >= 16 && levels <= 4096)
    smooth_terraces(stored.grid, static_cast<float>(step * per_unit));
  return std::move(stored.grid);
}

}  // namespace frond
