#include "scene/fit/code_search.h"

#include <utility>

#include "scene/fit/collage_search.h"

namespace frond::fit {

namespace {

// For each pixel, how many copies of the shape have it.
Grid<std::uint8_t> layers_of(const Target& target, const Maps& maps) {
  Grid<std::uint8_t> layers(target.mask.width, target.mask.height), last = layers;
  for (std::uint8_t number = 0; const Map2& map : maps) {
    ++number;
    for (const Point2& point : target.points) {
      const Imath::V2i cell = target.cell_at(map(point));
      if (std::exchange(last(cell), number) != number) ++layers(cell);
    }
  }
  return layers;
}

// For each map, about how much of the shape only its copy has.
std::vector<float> worths_of(const Target& target, const Maps& maps) {
  const Grid<std::uint8_t> layers = layers_of(target, maps);
  const auto samples = std::span(target.points).first(std::min<size_t>(target.points.size(), 2000));
  std::vector<float> worths;
  for (const Map2& map : maps) {
    const auto alone = std::ranges::count_if(samples, [&](const Point2& point) {
      const Imath::V2i cell = target.cell_at(map(point));
      return target.mask(cell) && layers(cell) == 1;
    });
    worths.push_back(static_cast<float>(alone + 20) * (std::abs(map.determinant()) + 0.01f));
  }
  return worths;
}

Maps without_least(Maps maps, const std::vector<float>& worths) {
  maps.erase(maps.begin() + (std::ranges::min_element(worths) - worths.begin()));
  return maps;
}

// A connected part of the shape that the attractor leaves bare, most likely a large or a remote one. The
// smaller are often its copies.
std::vector<Point2> gap_in(const Target& target, const Drawing& drawing, Random& random) {
  if (drawing.is_blank()) return {};
  const NearestMark nearest(drawing.mask);
  const auto distance_of = [&](const Imath::V2i& cell) { return Point2(nearest(cell) - cell).length(); };
  const float least_distance = uniform(random, 0, 3), power = uniform(random, 0, 3);
  Mask bare(target.mask.width, target.mask.height);
  for_each_beyond(target.mask, drawing.mask,
                  [&](const Imath::V2i& cell) { bare(cell) = distance_of(cell) > least_distance; });
  std::vector<Point2> gap;
  float best = 0;
  for (const std::vector<Imath::V2i>& part : parts_of(std::move(bare))) {
    float weight = 0;
    for (const Imath::V2i& cell : part) weight += std::pow(distance_of(cell), power);
    weight *= std::exp(uniform(random, 0, 1.5));
    if (weight <= best) continue;
    best = weight;
    gap.clear();
    for (const Imath::V2i& cell : part) gap.push_back(target.middle_of(cell));
  }
  return gap;
}

// A singular map that takes the shape onto the long axis of a gap, extended as far as the shape goes on.
Map2 flat_map_along(const Target& target, const Map2& ellipse, Random& random) {
  const Stretches axes(ellipse);
  const Point2 along = turn(axes.after)({1, 0});
  const auto end_towards = [&](const Point2& way) {
    Point2 end = ellipse.offset + way * (std::sqrt(3.0f) * axes.most);
    for (int steps = static_cast<int>(axes.most * std::max(0.0f, uniform(random, -2, 6))); steps > 0;
         --steps) {
      if ((target.nearest_to(end + way) - end - way).length2() > 1) break;
      end += way;
    }
    return end;
  };
  const Point2 from = end_towards(-along), to = end_towards(along);
  const float heading = random.bits() % 2 == 0 ? Stretches(target.spread).after : uniform(random, 0, 2 * kPi);
  const Point2 across = turn(heading)({1, 0});
  const auto [low, high] =
      std::ranges::minmax_element(target.outline, {}, [&](const Point2& p) { return p.dot(across); });
  const Point2 span = (to - from) / std::max((*high - *low).dot(across), 1.0f);
  Map2 map{span.x * across.x, span.x * across.y, span.y * across.x, span.y * across.y};
  map.offset = from - map.turned(*low);
  return map;
}

Map2 copy_over(const Target& target, const Map2& ellipse, Random& random) {
  const Stretches axes(ellipse);
  const float growth = uniform(random, 1, 2.5);
  const Map2 larger = turn(axes.after) *
                      stretch(growth * axes.most, growth * uniform(random, std::abs(axes.least), axes.most));
  Map2 map = larger * any_turn(random) * inverse(target.spread);
  map.offset = ellipse.offset;
  // Most of the growth goes into the shape.
  for (int step = 0; step < 4; ++step) {
    Point2 spill(0);
    for (const Point2& point : std::span(target.outline).first(std::min<size_t>(target.outline.size(), 64)))
      spill += map(point) - target.nearest_to(map(point));
    map.offset -= spill / 40;
  }
  return map;
}

// A few guesses at a map for a gap. None, if there is no gap.
Maps guesses_for_gap(const Target& target, const Maps& maps, Random& random) {
  const std::vector<Point2> gap = gap_in(target, draw_attractor(target, maps, kSearchFineness), random);
  if (gap.size() < 3) return {};
  const Map2 ellipse = ellipse_of(gap);
  const Stretches axes(ellipse);
  const bool is_thin = std::abs(axes.least) < 0.3f * axes.most;
  Maps guesses(4);
  for (size_t i = 0; i < guesses.size(); ++i)
    guesses[i] = capped(
        is_thin && i > 0 ? flat_map_along(target, ellipse, random) : copy_over(target, ellipse, random),
        0.8f);
  return guesses;
}

// The best of a few tries at one more map. Nothing, if no more is wanted.
Maps with_one_more(const Pattern& pattern, Maps maps, double chance_of_search, Random& random) {
  const Target& target = pattern.target;
  Maps guesses;
  if (random.uniform() < chance_of_search) {
    Strictness strictness{uniform(random, 1, 3)};
    strictness.spill = uniform(random, 0.7, 3);
    guesses = CollageSearch(pattern, strictness, 1, 0, random.bits()).suggestions(maps);
  } else {
    guesses = guesses_for_gap(target, maps, random);
  }
  Fitted best;
  maps.emplace_back();
  for (const Map2& guess : guesses) {
    maps.back() = guess;
    if (Fitted tried = refined(target, maps, 0, kSearchFineness); tried.likeness.loss < best.likeness.loss)
      best = std::move(tried);
  }
  return best.maps;
}

// Drops a map at random. With little `randomness`, it is one that covers little alone.
Maps with_one_fewer(const Target& target, const Maps& maps, double randomness, Random& random) {
  std::vector<float> worths = worths_of(target, maps);
  for (float& worth : worths) worth *= std::exp(uniform(random, 0, randomness));
  return without_least(maps, worths);
}

// A random mutation: adds, turns, replaces or drops a map. Empty if the one picked cannot be made.
Maps changed(const Pattern& pattern, const Terms& terms, Maps maps, Random& random) {
  const double kind =
      random.uniform(maps.size() < terms.most_maps ? 0 : 0.35, terms.map_price > 0 ? 1 : 0.85);
  if (kind < 0.35) return with_one_more(pattern, maps, 0.25, random);
  if (kind < 0.55) {
    // The copy keeps its place, but is turned by a near symmetry of the shape.
    Map2& map = maps[random.bits() % maps.size()];
    map = capped(map * any_in(random, pattern.near_symmetries), 0.9f);
  }
  if (kind < 0.62 || maps.size() == 1) return maps;
  if (kind < 0.85)
    return with_one_more(pattern, with_one_fewer(pattern.target, maps, 8, random), 0.6, random);
  return with_one_fewer(pattern.target, maps, 3, random);
}

}  // namespace

double Terms::cost_of(const Fitted& fitted) const {
  constexpr double kNoise = 0.004;  // the loss of a true code
  // Copies that pile up make a code that is slow to draw, and that random iteration draws with holes.
  double area = 0, piling = 0;
  for (const Map2& map : fitted.maps) {
    area += std::abs(map.determinant());
    piling += 2 * std::max(std::abs(map.determinant()) - 0.8, 0.0);
  }
  piling += 0.25 * std::max(area - 1, 0.0);
  // A missing stem is few pixels, and plain to see.
  const double worst_miss = 0.08 * std::log(2 + fitted.likeness.hausdorff);
  return std::log(fitted.likeness.loss + kNoise) + piling + worst_miss +
         map_price * static_cast<double>(fitted.maps.size());
}

Fitted mended(const Pattern& pattern, const Terms& terms, const Fitted& fitted, Random& random,
              const StopTest& must_stop) {
  const Maps maps = fitted.maps.empty() ? Maps() : changed(pattern, terms, fitted.maps, random);
  if (maps.empty()) return fitted;
  Fitted tried = refined(pattern.target, maps, 3, kSearchFineness, must_stop);
  if (terms.cost_of(tried) < terms.cost_of(fitted) + 0.15)
    tried = refined(pattern.target, tried.maps, 12, kSearchFineness, must_stop);
  return terms.cost_of(tried) < terms.cost_of(fitted) ? tried : fitted;
}

Fitted simplified(const Target& target, const Terms& terms, Fitted fitted, int fineness,
                  const StopTest& must_stop) {
  while (terms.map_price > 0 && fitted.maps.size() > 1 && !must_stop()) {
    Fitted fewer = refined(target, without_least(fitted.maps, worths_of(target, fitted.maps)), 1, fineness);
    if (terms.cost_of(fewer) > terms.cost_of(fitted)) break;
    fitted = std::move(fewer);
  }
  Maps flatter = fitted.maps;
  for (Map2& map : flatter) {
    const Stretches s(map);
    if (std::abs(s.least) * target.radius < 1) map = s.with(s.most, 0, map.offset);
  }
  if (flatter == fitted.maps || must_stop()) return fitted;
  Fitted flat = refined(target, flatter, 0, fineness);
  return terms.cost_of(flat) < terms.cost_of(fitted) + 0.02 ? flat : fitted;
}

}  // namespace frond::fit
