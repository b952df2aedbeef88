#include "scene/fractal/flame/chaos_game.h"

#include <numeric>

namespace frond {

namespace {

constexpr double kFarthest = 1e10;
constexpr int kUnsettledSteps = 40;

size_t padded(size_t count) { return (count + kRunStep - 1) / kRunStep * kRunStep; }

}  // namespace

MapChooser::MapChooser(const Flame& flame) : maps_(flame.maps.size()) {
  const bool has_chaos = flame.layers.size() > 1 || std::ranges::any_of(flame.maps, [](const FlameMap& map) {
                           return !map.chaos.empty();
                         });
  row_step_ = has_chaos ? maps_ : 0;
  for (size_t last = 0; last < (has_chaos ? maps_ : 1); ++last) {
    const FlameMap& from = flame.maps[last];
    std::vector<double> shares(maps_);
    const size_t first = flame.layers[from.layer].first_map;
    for (size_t i = 0; first + i < maps_ && flame.maps[first + i].layer == from.layer; ++i)
      shares[first + i] =
          flame.maps[first + i].weight * (from.weight > 0 && i < from.chaos.size() ? from.chaos[i] : 1);
    const double mean = std::accumulate(shares.begin(), shares.end(), 0.0) / static_cast<double>(maps_);
    std::vector<std::uint32_t> under, over;
    for (std::uint32_t map = 0; map < maps_; ++map) {
      columns_.push_back({0, map});
      ((shares[map] /= mean) < 1 ? under : over).push_back(map);
    }
    while (!under.empty() && !over.empty()) {
      const std::uint32_t poor = under.back(), rich = over.back();
      under.pop_back();
      columns_[last * row_step_ + poor] = {static_cast<std::uint32_t>(shares[poor] * 0x1p32), rich};
      shares[rich] -= 1 - shares[poor];
      if (shares[rich] >= 1) continue;
      over.pop_back();
      under.push_back(rich);
    }
  }
}

ChaosGame::ChaosGame(const Flame& flame, const MapChooser& chooser, std::uint64_t seed, size_t walkers)
    : walkers_(walkers),
      flame_(flame),
      chooser_(chooser),
      random_(seed),
      swarm_(kWalkers + kRunStep * flame.maps.size()),
      spare_(swarm_),
      second_spare_(swarm_),
      firsts_(flame.maps.size()),
      counts_(firsts_),
      cursors_(2 * flame.maps.size()) {}

const std::vector<FlameRun>& ChaosGame::step() {
  if (steps_left_-- == 0) restart();
  sort_by_next_map();
  apply_maps();
  runs_.clear();
  for (size_t map = 0; map < counts_.size(); ++map) {
    if (counts_[map] > 0 && flame_.maps[map].opacity > 0) runs_.push_back(finished(map));
  }
  return runs_;
}

void ChaosGame::restart() {
  for (size_t i = 0; i < swarm_.x.size(); ++i) {
    swarm_.x[i] = random_.uniform(-1, 1);
    swarm_.y[i] = random_.uniform(-1, 1);
    swarm_.z[i] = 0;
    swarm_.color[i] = random_.uniform();
  }
  // Each map starts with its share, since layers or `chaos` may part the maps into sets that never meet.
  double total = 0, sum = 0;
  for (const FlameMap& map : flame_.maps) total += map.weight;
  for (size_t map = 0, first = 0; map < counts_.size(); first += counts_[map++]) {
    sum += flame_.maps[map].weight;
    firsts_[map] = first;
    counts_[map] = static_cast<size_t>(std::lround(sum / total * static_cast<double>(walkers_))) - first;
    std::fill_n(&swarm_.palette[first], counts_[map], flame_.maps[map].palette);
  }
  for (int i = 0; i < kUnsettledSteps; ++i) {
    sort_by_next_map();
    apply_maps();
  }
  steps_left_ = kOrbitLength;
}

void ChaosGame::sort_by_next_map() {
  std::array<std::uint32_t, kWalkers> dice;
  for (size_t i = 0; i < walkers_; i += 2) {
    const std::uint64_t bits = random_.bits();
    dice[i] = static_cast<std::uint32_t>(bits);
    dice[i + 1] = static_cast<std::uint32_t>(bits >> 32);
  }
  struct Move {
    std::uint16_t from, map;
  };
  std::array<Move, kWalkers> moves;
  // Odd and even walkers are counted apart, so that one increment need not wait for the last.
  const size_t maps = counts_.size();
  std::ranges::fill(cursors_, 0);
  std::uint32_t* const cursors = cursors_.data();
  for (size_t last = 0, walker = 0; last < maps; ++last) {
    const MapChooser::Row row = chooser_.after(last);
    for (size_t i = firsts_[last], end = i + counts_[last]; i < end; ++i, ++walker) {
      const size_t map = row.pick(dice[walker]);
      moves[walker] = {static_cast<std::uint16_t>(i), static_cast<std::uint16_t>(map)};
      ++cursors[2 * map + walker % 2];
    }
  }
  for (size_t map = 0, first = 0; map < maps; first += padded(counts_[map++])) {
    firsts_[map] = first;
    counts_[map] = cursors[2 * map] + cursors[2 * map + 1];
    cursors[2 * map + 1] = static_cast<std::uint32_t>(first) + cursors[2 * map];
    cursors[2 * map] = static_cast<std::uint32_t>(first);
  }
  const PointColumns old = swarm_.at(0), sorted = spare_.at(0);
  const double* const colors = swarm_.color.data();
  double* const sorted_colors = spare_.color.data();
  const bool has_z = flame_.has_depth || flame_.maps[0].lift;
  const bool has_palettes = flame_.palettes.size() > 1;
  for (size_t walker = 0, count = walkers_; walker < count; ++walker) {
    const size_t from = moves[walker].from, to = cursors[2 * size_t{moves[walker].map} + walker % 2]++;
    const double x = sorted.x[to] = old.x[from], y = sorted.y[to] = old.y[from];
    // A z that runs away must not change the flat picture.
    if (has_z) sorted.z[to] = std::abs(old.z[from]) < kFarthest ? old.z[from] : 0;
    sorted_colors[to] = colors[from];
    if (has_palettes) spare_.palette[to] = swarm_.palette[from];
    if (x * x + y * y < kFarthest * kFarthest) continue;
    // The walker has flown off, or is not a number, so it starts again.
    sorted.x[to] = random_.uniform(-1, 1);
    sorted.y[to] = random_.uniform(-1, 1);
    sorted.z[to] = 0;
  }
  std::swap(swarm_, spare_);
}

void ChaosGame::apply_maps() {
  for (size_t index = 0; index < counts_.size(); ++index) {
    const FlameMap& map = flame_.maps[index];
    const size_t count = counts_[index];
    const PointColumns points = swarm_.at(firsts_[index]);
    // Pad the run with a harmless point: a leftover denormal number would be slow.
    for (size_t i = count; i < padded(count); ++i) points.x[i] = points.y[i] = points.z[i] = 0.5;
    if (map.lift) heights_.assign(points.z, points.z + count);
    if (map.lift || !flame_.has_depth) std::fill_n(points.z, count, 0.0);
    apply_xform(map.xform, points, padded(count), random_, points);
    for (size_t i = 0; map.lift && i < count; ++i) points.z[i] = map.lift->q * heights_[i] + map.lift->r;
    recolor(map, swarm_, swarm_, firsts_[index], count);
  }
}

void ChaosGame::Swarm::copy(const Swarm& from, size_t i) {
  for (const auto column : {&Swarm::x, &Swarm::y, &Swarm::z, &Swarm::color})
    (this->*column)[i] = (from.*column)[i];
  palette[i] = from.palette[i];
}

void ChaosGame::recolor(const FlameMap& map, const Swarm& from, Swarm& to, size_t first, size_t count) {
  const double kept = 1 - map.color_speed, added = map.color_speed * map.color;
  for (size_t i = first; i < first + count; ++i) to.color[i] = from.color[i] * kept + added;
  if (flame_.palettes.size() == 1) return;
  for (size_t i = first; i < first + count; ++i) {
    const bool switches = map.palette_chance >= 1 || random_.uniform() < map.palette_chance;
    to.palette[i] = switches ? map.palette : from.palette[i];
  }
}

FlameRun ChaosGame::finished(size_t map) {
  const size_t first = firsts_[map], count = counts_[map];
  // The walkers themselves must not move, so each step here writes to a spare that it is not reading.
  Swarm* from = &swarm_;
  const auto other_spare = [&] { return from == &spare_ ? &second_spare_ : &spare_; };
  for (const FlameMap& last : flame_.layers[flame_.maps[map].layer].final_maps) {
    Swarm* const to = other_spare();
    apply_xform(last.xform, from->at(first), padded(count), random_, to->at(first));
    recolor(last, *from, *to, first, count);
    if (flame_.maps[map].lift) std::copy_n(&from->z[first], count, &to->z[first]);
    // A final map's opacity is the chance that it is applied.
    for (size_t i = first; last.opacity < 1 && i < first + count; ++i) {
      if (random_.uniform() >= last.opacity) to->copy(*from, i);
    }
    from = to;
  }
  if (const std::vector<Affine>& copies = flame_.copies; !copies.empty()) {
    Swarm* const to = other_spare();
    for (size_t i = first; i < first + count; ++i) {
      to->copy(*from, i);
      const Vec3 image = copies[random_.bits() % copies.size()]({to->x[i], to->y[i], 0});
      to->x[i] = image.x;
      to->y[i] = image.y;
    }
    from = to;
  }
  return {from->at(first), &from->color[first], &from->palette[first], count, map};
}

double visibility_of(const FlameMap& map) { return std::pow(std::min(map.opacity, 1e3), std::log2(10.0)); }

}  // namespace frond
