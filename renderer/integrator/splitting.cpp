#include "renderer/integrator/splitting.h"

#include <tbb/parallel_for.h>

#include "renderer/integrator/path.h"
#include "renderer/integrator/primary.h"
#include "renderer/platform/cpu.h"
#include "scene/base/random.h"

namespace frond {
namespace {

constexpr int kBlockSide = 4;

// Of one kind of ray.
struct Yield {
  double variance = 0;  // relative to the pixel
  double cost = 1;

  double count(double generosity) const {
    return std::clamp(generosity * std::sqrt(variance / cost), 1.0, 32.0);
  }
};

struct Pilot {
  Yield direct;
  Yield bounced;
  double direct_share = 1;  // of the light
  bool hit_object = false;
};

double relative_variance(std::span<const Color> values, const Color& pixel) {
  constexpr float kDark = 0.01f;  // squared: errors in what is darker than this show less and less
  const auto count = static_cast<float>(values.size());
  Color mean(0), squares(0);
  for (const Color& value : values) mean += value / count;
  for (const Color& value : values) squares += (value - mean) * (value - mean) / count;
  const float variance = (squares / (pixel * pixel + Color(kDark))).dot(Color(1)) / 3;
  return std::isfinite(variance) ? variance : 0;
}

Pilot fly_pilot(const World& world, int column, int row) {
  constexpr size_t kPaths = 2 * size_t{kBlockSide} * kBlockSide;
  const FlushDenormals flush;
  const ImageSettings& image = world.scene().image;
  const auto seed = static_cast<std::uint32_t>(
      mix(~image.seed, static_cast<std::uint64_t>(row) << 32 | static_cast<std::uint64_t>(column)));
  Batch start;
  add_camera_rays(world, {column * kBlockSide, row * kBlockSide, kBlockSide}, {seed}, kPaths, start);
  Batch first = start, all = start;
  integrate(world, {.paths = 0}, first);
  integrate(world, {}, all);

  Pilot pilot;
  std::array<Color, kPaths> direct, bounced;
  Color pixel(0), direct_mean(0);
  for (size_t i = 0; i < kPaths; ++i) {
    direct[i] = first.camera_samples[i].sample.radiance;
    bounced[i] = all.camera_samples[i].sample.radiance - direct[i];
    pixel += (direct[i] + bounced[i]) / kPaths;
    direct_mean += direct[i] / kPaths;
    pilot.hit_object = pilot.hit_object || first.camera_samples[i].hit_object;
  }
  // Neighbouring camera rays see much the same, so their stratified points do better than the variance says.
  pilot.direct = {relative_variance(direct, pixel) / 3, first.work / kPaths};
  pilot.bounced = {relative_variance(bounced, pixel), 0.1 + (all.work - first.work) / kPaths};
  pilot.direct_share = std::min(1.0, luminance(direct_mean) / (luminance(pixel) + 1e-30));
  return pilot;
}

std::uint8_t nearest_power_of_two(double count) {
  return static_cast<std::uint8_t>(1 << std::lround(std::log2(count)));
}

}  // namespace

SplitMap::SplitMap(const World& world) {
  constexpr int kSide = 12;
  constexpr double kBudget = 3.5;  // a sample's mean cost, in plain paths
  const ImageSettings& image = world.scene().image;
  if (image.filter == Filter::kNone && world.camera.aperture == 0) return;
  columns_ = (image.width + kBlockSide - 1) / kBlockSide;
  const int rows = (image.height + kBlockSide - 1) / kBlockSide;
  known_ = std::vector<std::atomic<std::uint32_t>>(static_cast<size_t>(columns_) * static_cast<size_t>(rows));

  const int across = std::min(columns_, kSide), down = std::min(rows, kSide);
  std::vector<Pilot> pilots(static_cast<size_t>(across * down));
  tbb::parallel_for(0, across * down, [&](int i) {
    pilots[static_cast<size_t>(i)] = fly_pilot(world, columns_ * (2 * (i % across) + 1) / (2 * across),
                                               rows * (2 * (i / across) + 1) / (2 * down));
  });
  const auto cost_at = [&](double generosity) {
    double cost = 0;
    for (const Pilot& pilot : pilots)
      cost += pilot.direct.cost * pilot.direct.count(generosity) +
              pilot.bounced.cost * pilot.bounced.count(generosity);
    return cost;
  };
  for (generosity_ = 32; cost_at(generosity_) > kBudget * cost_at(0);) generosity_ *= 0.9;
}

SplitCounts SplitMap::at(const World& world, int x, int y) const {
  if (known_.empty()) return {};
  const int column = x / kBlockSide, row = y / kBlockSide;
  std::atomic<std::uint32_t>& known =
      known_[static_cast<size_t>(row) * static_cast<size_t>(columns_) + static_cast<size_t>(column)];
  if (const std::uint32_t bits = known.load(std::memory_order_relaxed))
    return std::bit_cast<SplitCounts>(bits);
  const Pilot pilot = fly_pilot(world, column, row);
  // Where only bounced light arrives, weak paths are all there is.
  const SplitCounts counts{nearest_power_of_two(pilot.direct.count(generosity_)),
                           nearest_power_of_two(pilot.bounced.count(generosity_)),
                           static_cast<std::uint8_t>(std::lerp(25, 50, pilot.direct_share)),
                           pilot.hit_object ? Coherence::kCoherent : Coherence::kIncoherent};
  known.store(std::bit_cast<std::uint32_t>(counts), std::memory_order_relaxed);
  return counts;
}

}  // namespace frond
