// Random iteration of a flame, for a swarm of points in step. They are sorted by the map that each has
// picked, so that every map is applied to a run of them.
#pragma once

#include <cstdint>
#include <vector>

#include "scene/fractal/flame/flame.h"

namespace frond {

// Picks the map that follows a given one, by the weights, the `chaos` and the layers.
class MapChooser {
 public:
  explicit MapChooser(const Flame& flame);

  // Walker's alias method: a column keeps its own map up to the threshold, and then gives another.
  struct Column {
    std::uint32_t threshold = 0;
    std::uint32_t alias = 0;
  };

  struct Row {
    const Column* columns;
    size_t maps;

    size_t pick(std::uint32_t bits) const {
      const std::uint64_t spread = std::uint64_t{bits} * maps;
      const size_t own = spread >> 32;
      // Without a branch, which could not be predicted.
      const size_t keeps = -size_t{static_cast<std::uint32_t>(spread) < columns[own].threshold};
      return (own & keeps) | (columns[own].alias & ~keeps);
    }
  };

  Row after(size_t last) const { return {&columns_[last * row_step_], maps_}; }

 private:
  size_t maps_;
  size_t row_step_;  // zero if one row serves every map
  std::vector<Column> columns_;
};

// Points that one map has just made, after the final maps and the post symmetry. Some may be infinite or not
// a number.
struct FlameRun {
  PointColumns points;
  const double* colors;
  const int* palettes;
  size_t count;
  size_t map;
};

class ChaosGame {
 public:
  static constexpr size_t kWalkers = 512;  // at most
  // Steps before the walkers start afresh. It is flam3's number, which shows in flames that settle slowly.
  static constexpr int kOrbitLength = 10'000;

  // The flame and the chooser must outlive it.
  ChaosGame(const Flame& flame, const MapChooser& chooser, std::uint64_t seed, size_t walkers = kWalkers);

  // Moves every walker on, and gives the runs of the maps that show. They hold until the next step.
  const std::vector<FlameRun>& step();

  Random& random() { return random_; }

 private:
  struct Swarm {
    std::vector<double> x, y, z, color;
    std::vector<int> palette;

    explicit Swarm(size_t size) : x(size), y(size), z(size), color(size), palette(size) {}
    PointColumns at(size_t first) { return {&x[first], &y[first], &z[first]}; }
    void copy(const Swarm& from, size_t i);
  };

  void restart();
  void sort_by_next_map();
  void apply_maps();
  void recolor(const FlameMap& map, const Swarm& from, Swarm& to, size_t first, size_t count);
  FlameRun finished(size_t map);

  size_t walkers_;
  const Flame& flame_;
  const MapChooser& chooser_;
  Random random_;
  Swarm swarm_, spare_, second_spare_;
  std::vector<size_t> firsts_, counts_;  // of each map's walkers
  std::vector<std::uint32_t> cursors_;
  std::vector<double> heights_;
  std::vector<FlameRun> runs_;
  int steps_left_ = 0;
};

// How much a map's points count, by its opacity.
double visibility_of(const FlameMap& map);

// Calls `visit(position, shade)` for `count` points of the flame, with y up, or for fewer if the flame hardly
// shows any. The shade is an index into linear_palette.
template <class Visit>
void for_each_flame_point(const Flame& flame, size_t count, Visit visit) {
  const MapChooser chooser(flame);
  ChaosGame game(flame, chooser, 0);
  const bool is_solid = flame.has_depth || flame.maps[0].lift;
  const size_t shades = kFlameShades / flame.palettes.size();
  for (size_t steps = 50 * count / ChaosGame::kWalkers + 100; steps > 0 && count > 0; --steps) {
    for (const FlameRun& run : game.step()) {
      const double visibility = visibility_of(flame.maps[run.map]);
      for (size_t i = 0; i < run.count && count > 0; ++i) {
        const Vec3 position(run.points.x[i], -run.points.y[i], is_solid ? run.points.z[i] : 0);
        if (!(position.length2() < 1e20) || std::isnan(run.colors[i])) continue;
        const auto palette = static_cast<size_t>(run.palettes[i]);
        const FlamePalette& colors = flame.palettes[palette];
        const double chance = visibility * colors[shade_of(run.colors[i], colors.size())].w;
        if (chance < 1 && game.random().uniform() > chance) continue;
        visit(position, palette * shades + shade_of(run.colors[i], shades));
        --count;
      }
    }
  }
}

}  // namespace frond
