// A flame as points in a scene, where y is up.
#pragma once

#include "scene/fractal/flame/chaos_game.h"

namespace frond {

// Calls `visit(position, shade)` for `count` points, or for fewer if the flame hardly shows any. The
// shade is an index into linear_palette.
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
