#include "renderer/film/histogram/histogram.h"

#include <fmt/core.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <unordered_map>

#include "scene/base/cpu.h"
#include "scene/base/limits.h"
#include "scene/fractal/flame/chaos_game.h"

namespace frond {

namespace {

constexpr size_t kHitsPerRound = 1 << 16;
constexpr size_t kMostStripes = 4;
constexpr size_t kBlends = 16;  // between two colours of the palette
constexpr size_t kBlendedShades = kBlends * kFlameShades;
constexpr int kMapBits = 10;
static_assert(limits::kMaps.most <= 1 << kMapBits);

struct BinHit {
  std::uint32_t bin;
  std::uint32_t shade_and_map;  // the map is in the low kMapBits

  std::uint32_t shade() const { return shade_and_map >> kMapBits; }
  std::uint32_t map() const { return shade_and_map % (1u << kMapBits); }
};

// kBlendedShades for each palette.
std::vector<Bin> shades_of(const Flame& flame) {
  std::vector<Bin> shades;
  for (const FlamePalette& palette : flame.palettes) {
    for (size_t i = 0, last = palette.size() - 1; i < kBlendedShades; ++i) {
      const float share = flame.blends_palette ? static_cast<float>(i % kBlends) / kBlends : 0;
      shades.push_back(palette[std::min(i / kBlends, last)] * (1 - share) +
                       palette[std::min(i / kBlends + 1, last)] * share);
    }
  }
  return shades;
}

// Turns the points in space, and projects them onto the picture's plane.
void project(const FlameCamera& camera, const FlameRun& run, Random& random, double* x, double* y) {
  const Mat3 turn = rotation({1, 0, 0}, degrees(camera.pitch)) * rotation({0, 1, 0}, degrees(camera.bank)) *
                    rotation({0, 0, 1}, -degrees(camera.yaw));
  for (size_t i = 0; i < run.count; ++i) {
    Vec3 point = turn * Vec3(run.points.x[i], run.points.y[i], run.points.z[i] - camera.z) + camera.shift;
    if (camera.blur != 0) {
      const double angle = random.uniform(0, 2 * kPi);
      const double depth = camera.focus ? std::max(*camera.focus - point.z, 0.0) : point.z;
      point += Vec3(std::cos(angle), std::sin(angle), 0) * (0.1 * camera.blur * depth * random.uniform());
    }
    const double distance = 1 - camera.perspective * point.z + camera.shift.z;
    const double nearness = camera.focus && distance <= 0 ? kInfinity : 1 / distance;
    x[i] = point.x * nearness;
    y[i] = point.y * nearness;
  }
}

// Gives -1 for a point outside the grid.
FROND_ALSO_FOR_AVX2 void find_bins(const Affine& to_bins, const BinGrid& grid, const double* x,
                                   const double* y, const FlameRun& run, int* __restrict bins,
                                   int* __restrict shades) {
  const Affine map = to_bins;  // NOLINT(performance-unnecessary-copy-initialization): rules out aliasing
  const int columns = grid.width;
  const double width = grid.width, height = grid.height;
  const double* const colors = run.colors;
  const int* const palettes = run.palettes;
  for (size_t i = 0, count = run.count; i < count; ++i) {
    const double u = map.linear[0][0] * x[i] + map.linear[0][1] * y[i] + map.offset.x;
    const double v = map.linear[1][0] * x[i] + map.linear[1][1] * y[i] + map.offset.y;
    const bool inside = (u >= 0) & (u < width) & (v >= 0) & (v < height);
    bins[i] = static_cast<int>(inside ? v : 0) * columns + static_cast<int>(inside ? u : -1);
    const double shade = colors[i] > 0 ? colors[i] * kBlendedShades : 0;
    shades[i] = palettes[i] * int{kBlendedShades} +
                static_cast<int>(shade < kBlendedShades - 1 ? shade : kBlendedShades - 1);
  }
}

// One chaos game, and the bins that it hit in a round. The hits are sorted by stripe of the histogram, so
// that each stripe can be added up by one thread, without locks.
struct Stream {
  ChaosGame game;
  std::vector<BinHit> hits;
  std::array<size_t, kMostStripes> counts{};

  void play_round(const Flame& flame, const BinGrid& grid, const Affine& to_bins, size_t stripes,
                  size_t steps) {
    const FlameCamera& camera = flame.camera;
    const bool is_tilted = camera.is_in_space();
    std::array<double, ChaosGame::kWalkers> x, y;
    std::array<int, ChaosGame::kWalkers> bins, shades;
    hits.resize(stripes * (kHitsPerRound + 1));
    counts = {};
    for (size_t step = 0; step < steps; ++step) {
      for (const FlameRun& run : game.step()) {
        if (is_tilted) project(camera, run, game.random(), x.data(), y.data());
        find_bins(to_bins, grid, is_tilted ? x.data() : run.points.x, is_tilted ? y.data() : run.points.y,
                  run, bins.data(), shades.data());
        for (size_t stripe = 0; stripe < stripes; ++stripe) {
          BinHit* const first = &hits[stripe * (kHitsPerRound + 1)];
          BinHit* end = first + counts[stripe];
          const std::uint32_t mask = 1u << 31 | static_cast<std::uint32_t>(stripes - 1) << 10;
          const auto map = static_cast<std::uint32_t>(run.map);
          for (size_t i = 0, count = run.count; i < count; ++i) {
            *end = {static_cast<std::uint32_t>(bins[i]),
                    static_cast<std::uint32_t>(shades[i]) << kMapBits | map};
            end += size_t{(end->bin & mask) == stripe << 10};
          }
          counts[stripe] = static_cast<size_t>(end - first);
        }
      }
    }
  }

  std::span<const BinHit> hits_in(size_t stripe) const {
    return {&hits[stripe * (kHitsPerRound + 1)], counts[stripe]};
  }
};

// A float stops counting at 2^24, so a full bin is emptied into one of these.
using Overflow = std::unordered_map<std::uint32_t, Imath::V4d>;

void add_hits(std::span<const BinHit> hits, const Bin* shades, const float* visibilities, Bin* bins,
              Overflow& overflow) {
  constexpr size_t kAhead = 24;
  constexpr float kFull = 65536;
  for (size_t i = 0; i < hits.size(); ++i) {
    __builtin_prefetch(&bins[hits[std::min(i + kAhead, hits.size() - 1)].bin], 1);
    const Bin sum = bins[hits[i].bin] + shades[hits[i].shade()] * visibilities[hits[i].map()];
    bins[hits[i].bin] = sum;
    if (sum.w < kFull) continue;
    overflow.try_emplace(hits[i].bin, 0.0).first->second +=
        Imath::V4d(std::exchange(bins[hits[i].bin], Bin(0)));
  }
}

}  // namespace

BinGrid bin_grid(const Flame& flame, const ImageSettings& image) {
  const FlameTone& tone = flame.tone;
  const int margin =
      static_cast<int>(std::ceil((1.5 * tone.filter + tone.estimator_radius) * tone.supersample)) + 2;
  return {image.width * tone.supersample + 2 * margin, image.height * tone.supersample + 2 * margin, margin,
          flame.camera.scale * std::exp2(flame.camera.zoom) * image.width / flame.camera.width *
              tone.supersample};
}

bool counts_hits(const Flame& flame) {
  return flame.tone.estimator_radius > 0 &&
         std::ranges::any_of(flame.palettes, [](const FlamePalette& palette) {
           return std::ranges::any_of(palette, [](const FlameColor& color) { return color.w != 1; });
         });
}

double points_for(const Flame& flame, const ImageSettings& image, double samples) {
  const double per_pixel = samples * points_per_sample(flame);
  if (per_pixel > static_cast<double>(limits::kFlamePoints.most))
    throw InputError(
        fmt::format("{:.3g} is {}; lower the samples, or use the flame's 'scale' in place of its 'zoom'",
                    per_pixel, past(limits::kFlamePoints)));
  return per_pixel * image.width * image.height;
}

Histogram plot_flame(const Flame& flame, const ImageSettings& image,
                     const std::function<bool(double)>& keep_going) {
  const BinGrid grid = bin_grid(flame, image);
  Histogram histogram{grid, Zeroed<Bin>(grid.index(0, grid.height)), {}, 0, layers_and_copies(flame)};
  if (counts_hits(flame)) histogram.hits.resize(grid.index(0, grid.height));
  const Affine to_bins = translation(Vec3(grid.width, grid.height, 0) / 2) *
                         Affine{rotation({0, 0, 1}, flame.camera.rotate) * grid.per_unit} *
                         translation({-flame.camera.center.x, -flame.camera.center.y, 0});
  const std::vector<Bin> shades = shades_of(flame);
  std::vector<float> visibilities;
  visibilities.reserve(flame.maps.size());
  for (const FlameMap& map : flame.maps) visibilities.push_back(static_cast<float>(visibility_of(map)));

  // A few long orbits are better than many short ones, which may not have settled.
  const double wanted = points_for(flame, image, image.samples);
  const size_t count = std::bit_floor(static_cast<size_t>(std::clamp(wanted / 1e7, 2.0, 32.0)));
  auto walkers = static_cast<size_t>(std::clamp(wanted / static_cast<double>(count) / ChaosGame::kOrbitLength,
                                                64.0, 1.0 * ChaosGame::kWalkers));
  walkers -= walkers % flame.layers.size();  // the same number in each layer
  const MapChooser chooser(flame);
  std::vector<Stream> streams;
  streams.reserve(count);
  for (size_t i = 0; i < count; ++i)
    streams.push_back({ChaosGame(flame, chooser, mix(image.seed, i), walkers)});

  // Only enough streams to fill the threads hold hits at once. A bin gets its hits in the order of the
  // streams, so the sums do not depend on the number of threads.
  const size_t at_once =
      std::min(count, std::bit_ceil(2 * static_cast<size_t>(tbb::this_task_arena::max_concurrency())));
  const size_t stripes = std::min(at_once / 2, kMostStripes);
  std::vector<Overflow> overflows(stripes);
  const auto per_step = static_cast<double>(count * walkers);
  do {
    const auto steps = static_cast<size_t>(std::clamp(std::ceil((wanted - histogram.points) / per_step), 1.0,
                                                      1.0 * kHitsPerRound / static_cast<double>(walkers)));
    for (size_t first = 0; first < count; first += at_once) {
      const std::span<Stream> playing(&streams[first], at_once);
      for (size_t i = 0; first > 0 && i < at_once; ++i)
        playing[i].hits.swap(streams[first + i - at_once].hits);
      tbb::parallel_for(size_t{0}, at_once, [&](size_t i) {
        const FlushDenormals flush;
        playing[i].play_round(flame, grid, to_bins, stripes, steps);
      });
      tbb::parallel_for(size_t{0}, stripes, [&](size_t stripe) {
        for (const Stream& stream : playing) {
          add_hits(stream.hits_in(stripe), shades.data(), visibilities.data(), histogram.bins.data(),
                   overflows[stripe]);
          if (histogram.hits.empty()) continue;
          for (const BinHit& hit : stream.hits_in(stripe)) histogram.hits[hit.bin] += visibilities[hit.map()];
        }
      });
    }
    for (size_t i = 0; i < at_once; ++i) streams[i].hits.swap(streams[count - at_once + i].hits);
    histogram.points += static_cast<double>(steps) * per_step;
  } while (histogram.points < wanted && keep_going(histogram.points / wanted));

  for (const Overflow& overflow : overflows) {
    for (const auto& [bin, sum] : overflow) histogram.bins.data()[bin] += Bin(sum);
  }
  return histogram;
}

}  // namespace frond
