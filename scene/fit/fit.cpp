#include "scene/fit/fit.h"

#include <tbb/parallel_for.h>

#include <utility>

#include "scene/fit/code_search.h"
#include "scene/fit/collage_search.h"
#include "scene/fit/refine.h"

namespace frond::fit {

namespace {

constexpr Resolution kSearching{450, 40'000}, kScoring{1280, 300'000};
constexpr size_t kMostChosenMaps = 24;
constexpr double kMapPrice = 0.04;
constexpr int kCollageMoves = 4, kMendingMoves = 6;  // in a round
constexpr int kPatience = 6;                         // rounds without gain, before an island starts again

// A true attractor is found best if each copy must fit closely, and any other shape if it need not. So
// several searches run side by side, and share what they find.
constexpr std::array kStyles{Strictness{1.2f, 4, 0.55f}, Strictness{1.2f, 4, 0.93f},
                             Strictness{2.5f, 2, 0.8f}, Strictness{5, 1, 0.5f}};

// The best code so far, and for how many rounds it has hardly improved.
struct Record {
  Fitted fitted;
  int quiet_rounds = 0;

  void offer(const Terms& terms, const Fitted& other) {
    const double gain = terms.cost_of(fitted) - terms.cost_of(other);
    if (gain > 0 || fitted.maps.empty()) fitted = other;
    if (gain > 0.03) quiet_rounds = 0;
  }
};

// One line of search. When it stalls it starts again, in a slightly different style.
struct Island {
  Strictness style;
  Random random;
  std::optional<CollageSearch> search;
  Maps collage;
  Record best;
  int age = 0;
};

void explore(const Pattern& pattern, const Terms& terms, const FitSettings& settings, Island& island) {
  Random& random = island.random;
  if (!island.search || island.best.quiet_rounds++ >= kPatience) {
    Strictness style = island.style;
    if (island.search) {
      style.blur *= uniform(random, 0.6, 1.2);
      style.spill *= static_cast<float>(std::exp(random.uniform(-0.5, 1.5)));
      style.most_area *= uniform(random, 0.7, 1.02);
    }
    const double price = terms.map_price > 0 ? random.uniform(0.003, 0.012) : 0.0005;
    island.search.emplace(pattern, style, terms.most_maps, static_cast<float>(price), random.bits());
    island.best = {};
    island.age = 0;
  }
  ++island.age;
  for (int move = 0; move < kCollageMoves && (island.age + move == 1 || !settings.must_stop()); ++move)
    island.search->improve();
  if (const Maps maps = island.search->maps(); maps != std::exchange(island.collage, maps) && !maps.empty())
    island.best.offer(terms, refined(pattern.target, maps, 8, kSearchFineness, settings.must_stop));
  if (!settings.must_stop())
    island.best.offer(terms, mended(pattern, terms, island.best.fitted, random, settings.must_stop));
}

// Whether much of the ink is lone dots, as where random iteration was stopped early. Their gaps are no part
// of the shape.
bool is_stippled(const Target& target) {
  size_t lone = 0;
  for (const std::vector<Imath::V2i>& part : parts_of(target.mask))
    lone += part.size() <= 4 ? part.size() : 0;
  return 40 * lone > target.points.size();
}

Maps in_frame_of(const Target& to, const Target& from, Maps maps) {
  const Map2 change = inverse(to.to_picture) * from.to_picture;
  for (Map2& map : maps) map = change * map * inverse(change);
  return maps;
}

// A large shape gets fewer dots and steps, to keep this within seconds.
Fitted finished(const Target& target, const Terms& terms, const Maps& maps, const StopTest& must_stop) {
  const size_t pixels = target.points.size();
  const int fineness = pixels < 40'000 ? 4 : pixels < 150'000 ? 3 : 2;
  const size_t work =
      pixels * static_cast<size_t>(fineness * fineness) * (8 + std::min<size_t>(maps.size(), 8));
  const auto steps = static_cast<int>(std::clamp<size_t>(120'000'000 / work, 3, 20));
  return simplified(target, terms, refined(target, maps, steps, fineness, must_stop), fineness, must_stop);
}

// Gives each island the maps that the others have found.
void share(const Maps& best, int rounds, std::vector<Island>& islands) {
  for (Island& island : islands) {
    // An island that has just started again first gets time to find something different.
    if (!island.search || island.age < std::min(rounds, 4)) continue;
    for (const Map2& map : best) island.search->add_to_pool(map);
    for (const Island& other : islands) {
      for (const Map2& map : other.collage) island.search->add_to_pool(map);
    }
  }
}

// Whether more time is unlikely to help.
bool is_settled(const Likeness& likeness, int quiet_rounds) {
  const double score = std::min(likeness.shape, likeness.outline);
  return (score > 0.99 && quiet_rounds >= 8) || (score > 0.97 && quiet_rounds >= 20);
}

}  // namespace

FitResult fit_code(const Mask& picture, const FitSettings& settings) {
  FitResult result{target_of(picture, kScoring)};
  Resolution searching = kSearching;
  const bool stippled = is_stippled(result.target);
  if (stippled) searching.closing = 1.5f;
  const Target target = target_of(picture, searching);
  const Pattern pattern(target);
  const Terms terms =
      settings.maps ? Terms{static_cast<size_t>(*settings.maps), 0} : Terms{kMostChosenMaps, kMapPrice};
  std::vector<Island> islands;
  islands.reserve(kStyles.size());
  for (const Strictness& style : kStyles)
    islands.push_back({style, Random(mix(settings.seed, islands.size()))});
  Random random(mix(settings.seed, islands.size()));

  Record best{refined(target, {stretch(0.5f, 0.5f)}, 0, 1)}, finest;
  Maps last_finished;
  const auto finish_best = [&] {
    const Maps& maps = best.fitted.maps;
    if (std::exchange(last_finished, maps) != maps)
      finest.offer(terms, finished(result.target, terms, in_frame_of(result.target, target, maps),
                                   settings.must_finish));
  };
  do {
    Fitted mending = best.fitted;
    tbb::parallel_for(size_t{0}, islands.size() + 2, [&](size_t task) {
      // The first island makes one move however late it is, so that there is a code to give.
      if ((result.rounds > 0 || task != 2) && settings.must_stop()) return;
      if (task == 0) {
        if (best.fitted.likeness.outline > 0.9 && best.quiet_rounds % 4 == 1) finish_best();
      } else if (task == 1) {
        for (int move = 0; move < kMendingMoves && result.rounds > 0 && !settings.must_stop(); ++move)
          mending = mended(pattern, terms, mending, random, settings.must_stop);
      } else {
        explore(pattern, terms, settings, islands[task - 2]);
      }
    });
    ++result.rounds;
    ++best.quiet_rounds;
    best.offer(terms, mending);
    for (const Island& island : islands) best.offer(terms, island.best.fitted);
    share(best.fitted.maps, result.rounds, islands);
  } while (!is_settled(finest.fitted.likeness, best.quiet_rounds) &&
           settings.keep_going(result.rounds, best.fitted, target.to_picture.a) && !settings.must_stop());

  finish_best();
  result.fitted = finest.fitted;
  // Unless the dots turn out to be a true dust, finishing has only chased their noise.
  if (stippled && result.fitted.likeness.outline < 0.9) {
    const Maps maps = in_frame_of(result.target, target, best.fitted.maps);
    result.fitted = simplified(result.target, terms, refined(result.target, maps, 0, kSearchFineness),
                               kSearchFineness, settings.must_finish);
  }
  // Make up the number that was asked for with products of maps, which leave the attractor as it is.
  Maps& maps = result.fitted.maps;
  for (size_t i = 0; settings.maps && maps.size() < terms.most_maps; ++i) maps.push_back(maps[0] * maps[i]);
  return result;
}

}  // namespace frond::fit
