#include "renderer/integrator/splitting.h"

#include <tbb/parallel_for.h>

#include "renderer/integrator/path.h"
#include "renderer/integrator/primary.h"
#include "scene/base/cpu.h"
#include "scene/base/random.h"

namespace frond {
namespace {

constexpr int kBlockSide = 4;  // in pixels
constexpr int kGroupSide = 4;  // in blocks, whose pilots make a batch

// What one block's pilot paths found. Variances are relative to the pixel.
struct Pilot {
  double total = 0;         // the variance of a whole path
  double bounced = 0;       // of its bounced light
  double onward = 0;        // of that, for one camera ray
  double ray_cost = 1;      // of a camera ray, with its shadow rays
  double path_cost = 1;     // of all that follows
  double direct_share = 1;  // of the light
  bool hit_object = false;

  double cost(const SplitCounts& counts) const {
    return ray_cost * counts.camera_rays + path_cost * counts.paths;
  }

  // Direct and bounced light may cancel, as they do at an outline, and extra camera rays then add noise.
  double variance(const SplitCounts& counts) const {
    const double of_paths = counts.paths >= counts.camera_rays ? onward : bounced;
    const double of_rays = total - of_paths;
    // Neighbouring camera rays see much the same, so their stratified points do better than the variance
    // says.
    return of_paths / counts.paths + (of_rays > 0 ? of_rays / 3 : of_rays) / counts.camera_rays;
  }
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

constexpr size_t kPilotRays = size_t{kBlockSide} * kBlockSide;
static_assert(kPilotRays == kLanes);

// Each camera ray of the block, twice.
void add_pilot_rays(const World& world, const Imath::V2i& block, Batch& batch) {
  const auto seed =
      static_cast<std::uint32_t>(mix(~world.scene().image.seed, static_cast<std::uint64_t>(block.y) << 32 |
                                                                    static_cast<std::uint64_t>(block.x)));
  for (int twice = 0; twice < 2; ++twice)
    add_camera_rays({block.x * kBlockSide, block.y * kBlockSide, kBlockSide}, {seed}, kPilotRays, {}, batch);
}

Pilot pilot_of(std::span<const CameraSample, 2 * kPilotRays> rays) {
  constexpr float kShare = 0.5f / kPilotRays;
  Pilot pilot{.ray_cost = 0, .path_cost = 0.1};
  std::array<Color, 2 * kPilotRays> total, bounced, onward;
  Color pixel(0), direct(0);
  for (size_t i = 0; i < rays.size(); ++i) {
    total[i] = rays[i].sample.radiance;
    bounced[i] = total[i] - rays[i].direct;
    pixel += total[i] * kShare;
    direct += rays[i].direct * kShare;
    pilot.ray_cost += rays[i].direct_work * kShare;
    pilot.path_cost += (rays[i].work - rays[i].direct_work) * kShare;
    pilot.hit_object = pilot.hit_object || rays[i].hit_object;
  }
  for (size_t i = 0; i < rays.size(); ++i) onward[i] = bounced[i] - bounced[i ^ kPilotRays];
  pilot.total = relative_variance(total, pixel);
  pilot.bounced = relative_variance(bounced, pixel);
  pilot.onward = relative_variance(onward, pixel) / 2;
  pilot.direct_share = std::min(1.0, luminance(direct) / (luminance(pixel) + 1e-30));
  return pilot;
}

std::vector<Pilot> fly_pilots(const World& world, std::span<const Imath::V2i> blocks) {
  const FlushDenormals flush;
  const Pool<Batch>::Loan loan(world.batches);
  Batch& batch = (*loan).cleared();
  for (const Imath::V2i& block : blocks) add_pilot_rays(world, block, batch);
  shoot_camera_rays(world, batch);
  for (size_t second = 1; second < batch.size; second += 2) {
    for (std::uint32_t& seed : batch.packets[second].ids.seed) seed = ~seed;
  }
  integrate(world, batch);
  std::vector<Pilot> pilots;
  for (size_t first = 0; first < batch.camera_samples.size(); first += 2 * kPilotRays)
    pilots.push_back(pilot_of(std::span(batch.camera_samples).subspan(first).first<2 * kPilotRays>()));
  return pilots;
}

// So few paths may miss the noise that a block has, so its neighbours within `reach` have a say.
Pilot with_neighbours(std::span<const Pilot> pilots, std::span<const Imath::V2i> blocks, size_t own,
                      int reach) {
  Pilot mean = pilots[own];
  double weights = 1;
  for (size_t i = 0; i < pilots.size(); ++i) {
    const int apart = (blocks[i] - blocks[own]).length2();
    if (apart == 0 || apart > 2 * reach * reach) continue;
    const double weight = 0.2 / apart;
    weights += weight;
    for (double Pilot::* figure :
         {&Pilot::total, &Pilot::bounced, &Pilot::onward, &Pilot::ray_cost, &Pilot::path_cost})
      mean.*figure += (pilots[i].*figure - mean.*figure) * weight / weights;
  }
  return mean;
}

// The counts with the least sum of variance and of cost at that price.
SplitCounts best_counts(const Pilot& pilot, double price) {
  const auto loss = [&](const SplitCounts& counts) {
    return pilot.variance(counts) + price * pilot.cost(counts);
  };
  SplitCounts best;
  for (std::uint8_t rays = 1; rays <= 32; rays *= 2) {
    for (std::uint8_t paths = 1; paths <= 32; paths *= 2) {
      if (loss({rays, paths}) < loss(best)) best = {rays, paths};
    }
  }
  // Where only bounced light arrives, weak paths are all there is.
  best.roulette_percent = static_cast<std::uint8_t>(std::lerp(25, 50, pilot.direct_share));
  best.coherence = pilot.hit_object ? Coherence::kCoherent : Coherence::kIncoherent;
  return best;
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
  tbb::parallel_for(0, down, [&](int j) {
    std::vector<Imath::V2i> blocks;
    blocks.reserve(static_cast<size_t>(across));
    for (int i = 0; i < across; ++i)
      blocks.emplace_back(columns_ * (2 * i + 1) / (2 * across), rows * (2 * j + 1) / (2 * down));
    std::ranges::copy(fly_pilots(world, blocks), pilots.begin() + std::ptrdiff_t{j} * across);
  });
  const auto cost_at = [&](double price) {
    double cost = 0;
    for (const Pilot& pilot : pilots) cost += pilot.cost(best_counts(pilot, price));
    return cost;
  };
  const double most = kBudget * cost_at(kInfinity);
  for (price_ = 1e-3; cost_at(price_) > most;) price_ *= 1.2;
  mean_work_ = cost_at(price_) / static_cast<double>(pilots.size());
}

SplitCounts SplitMap::at(const World& world, int x, int y) const {
  if (known_.empty()) return {};
  const auto known = [&](const Imath::V2i& block) -> std::atomic<std::uint32_t>& {
    return known_[static_cast<size_t>(block.y) * static_cast<size_t>(columns_) +
                  static_cast<size_t>(block.x)];
  };
  const Imath::V2i own(x / kBlockSide, y / kBlockSide);
  if (known(own).load(std::memory_order_relaxed) == 0) {
    const Imath::V2i corner = own / kGroupSide * kGroupSide;
    const int rows = static_cast<int>(known_.size()) / columns_;
    std::vector<Imath::V2i> blocks;
    for (int row = corner.y; row < std::min(corner.y + kGroupSide, rows); ++row) {
      for (int column = corner.x; column < std::min(corner.x + kGroupSide, columns_); ++column)
        blocks.emplace_back(column, row);
    }
    const std::vector<Pilot> pilots = fly_pilots(world, blocks);
    const int reach = world.mist ? kGroupSide : 1;  // few paths find a thin shaft of light
    for (size_t i = 0; i < blocks.size(); ++i) {
      const SplitCounts counts = best_counts(with_neighbours(pilots, blocks, i, reach), price_);
      known(blocks[i]).store(std::bit_cast<std::uint32_t>(counts), std::memory_order_relaxed);
    }
  }
  return std::bit_cast<SplitCounts>(known(own).load(std::memory_order_relaxed));
}

}  // namespace frond
