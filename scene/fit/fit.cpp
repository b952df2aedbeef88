#include "scene/fit/fit.h"

#include <tbb/parallel_for.h>

#include <utility>
#include "scene/fit/collage_search.h"

namespace frond::fit {

namespace {

constexpr int kSearchPixels = 256;
constexpr int kScorePixels = 1024;
constexpr size_t kMostChosenMaps = 24;
constexpr int kMovesPerRound = 4;

// An attractor is found by asking much of each copy, and any other shape by asking less. So several searches
// run side by side, and share what they find.
constexpr std::array kStyles{Strictness{1.2f, 4, 0.8f}, Strictness{1.2f, 4, 0.97f}, Strictness{2.5f, 2, 0.9f},
                             Strictness{5, 1, 0.75f}};

struct Island {
  CollageSearch search;
  Maps last;
  Fitted found;
};

Maps in_frame_of(const Target& to, const Target& from, Maps maps) {
  const Map2 change = inverse(to.to_picture) * from.to_picture;
  for (Map2& map : maps) map = change * map * inverse(change);
  return maps;
}

// Drops maps for as long as that costs less than their price, once the rest have moved to make up for it.
Fitted pruned(const Target& target, Fitted fitted, double price) {
  while (fitted.maps.size() > 1) {
    Fitted best;
    for (size_t i = 0; i < fitted.maps.size(); ++i) {
      Maps fewer = fitted.maps;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
      if (Fitted tried = refined(target, fewer, 0, 1); tried.likeness.loss < best.likeness.loss)
        best = std::move(tried);
    }
    best = refined(target, best.maps, 6, 1);
    if (!(best.likeness.loss < fitted.likeness.loss + price)) break;
    fitted = std::move(best);
  }
  return fitted;
}

}  // namespace

FitResult fit_code(const Mask& picture, const FitSettings& settings) {
  const Target target = target_of(picture, kSearchPixels);
  const Pattern pattern(target);
  const size_t most_maps = settings.maps ? static_cast<size_t>(*settings.maps) : kMostChosenMaps;
  const double price = settings.maps ? 0 : 0.003;
  const auto cost_of = [&](const Fitted& fitted) {
    return fitted.likeness.loss + price * static_cast<double>(fitted.maps.size());
  };
  std::vector<Island> islands;
  islands.reserve(kStyles.size());
  for (const Strictness& style : kStyles)
    islands.push_back(
        {{pattern, style, most_maps, settings.maps ? 0.0005f : 0.008f, mix(settings.seed, islands.size())}});

  FitResult result{target_of(picture, kScorePixels)};
  Fitted best = refined(target, {stretch(0.5f, 0.5f)}, 0, 1);
  for (int quiet_rounds = 0; result.rounds == 0 || settings.keep_going(result.rounds, best); ++quiet_rounds) {
    Fitted polished;
    tbb::parallel_for(size_t{0}, islands.size() + 1, [&](size_t i) {
      if (i == islands.size()) {
        if (quiet_rounds < 2) polished = pruned(target, refined(target, best.maps, 10, 1), price);
        return;
      }
      Island& island = islands[i];
      for (int move = 0; move < kMovesPerRound; ++move) island.search.improve();
      if (const Maps maps = island.search.maps(); maps != std::exchange(island.last, maps) && !maps.empty())
        island.found = refined(target, maps, 6, 1);
    });
    ++result.rounds;
    const double before = cost_of(best);
    if (cost_of(polished) < cost_of(best)) best = polished;
    for (const Island& island : islands) {
      if (cost_of(island.found) < cost_of(best)) best = island.found;
    }
    if (cost_of(best) < 0.98 * before) quiet_rounds = -1;
    for (Island& island : islands) {
      for (const Map2& map : best.maps) island.search.offer(map);
      for (const Island& other : islands)
        std::ranges::for_each(other.last, [&](const Map2& map) { island.search.offer(map); });
    }
    if (std::min(best.likeness.shape, best.likeness.outline) > 0.99 && quiet_rounds >= 8) break;
  }

  result.fitted = refined(result.target, in_frame_of(result.target, target, best.maps), 10, 2);
  // A copy of a copy leaves the attractor as it is.
  Maps& maps = result.fitted.maps;
  for (size_t i = 0; settings.maps && maps.size() < most_maps; ++i) maps.push_back(maps[0] * maps[i]);
  return result;
}

}  // namespace frond::fit
