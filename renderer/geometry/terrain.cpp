#include "renderer/geometry/terrain.h"

#include <cmath>

namespace frond {
namespace {

// The ray is in the field's grid, and crosses that cell from `from` to `to`.
std::optional<TerrainHit> meet_patch(const HeightField& field, const Ray& ray, const Cell& cell, double from,
                                     double to) {
  const Patch patch = field.patch_at(cell);
  const Vec3 start = ray.at(from);
  const Vec2 at(start.x - static_cast<double>(cell.x), start.z - static_cast<double>(cell.y));
  const Vec2 pace(ray.direction.x, ray.direction.z);
  // The ray's height over the patch is a t^2 + b t + c.
  const double a = -patch.twist * pace.x * pace.y;
  const double b = ray.direction.y - patch.slope(at).dot(pace);
  const double c = start.y - patch.height(at);
  double t = 0;
  if (c > 0) {
    const double root = std::sqrt(b * b - 4 * a * c) - b;
    t = 2 * c / root;
    if (!(root > 0 && t <= to - from)) return std::nullopt;
  } else if (from == 0) {
    return std::nullopt;  // a ray that starts under the surface does not hit it
  }
  const Vec3 normal = field.normal_of(patch.slope(at + pace * t));
  return TerrainHit{from + t, normal, 1e-9 * field.cell_size() + 1e-12 * (from + t)};
}

}  // namespace

std::optional<TerrainHit> intersect(const HeightField& field, const Ray& world, double t_max) {
  constexpr int kMostSteps = 1 << 14;  // ends a ray that skims endless hills
  const Ray ray = field.to_grid() * world;
  const Vec3& o = ray.origin;
  const Vec3& d = ray.direction;
  // Heights run from 0 to 1.
  constexpr double kAbove = 1 + 1e-6;
  if (o.y >= kAbove && !(d.y < 0)) return std::nullopt;
  double t = o.y > kAbove ? (kAbove - o.y) / d.y : 0;
  if (d.y > 0) t_max = std::min(t_max, (kAbove - o.y) / d.y);
  if (!(t < t_max) || !(max_component(absolute(ray.at(t))) < 1e15)) return std::nullopt;

  const Vec2 per_step(1 / d.x, 1 / d.z);
  Cell cell = field.cell_at({o.x + d.x * t, o.z + d.z * t});
  int level = t > 0 ? field.levels() / 2 : 0;
  for (int step = 0; step < kMostSteps; ++step) {
    const Cell block{cell.x >> level, cell.y >> level};
    const auto leaving = [&](int axis, double origin, double pace) {
      const std::int64_t edge = (block[axis] + (pace > 0 ? 1 : 0)) << level;
      return pace != 0 && field.has_cells_past(axis, edge)
                 ? (static_cast<double>(edge) - origin) * per_step[axis]
                 : kInfinity;
    };
    const Vec2 exits(leaving(0, o.x, d.x), leaving(1, o.z, d.z));
    const double out = std::max(t, std::min({exits.x, exits.y, t_max}));
    const double top = field.greatest_in(level, block);
    if (o.y + d.y * (d.y < 0 ? out : t) <= top) {
      if (level > 0) {
        --level;
        continue;
      }
      if (const std::optional<TerrainHit> hit = meet_patch(field, ray, cell, t, out)) return hit;
    }
    if (out >= t_max) break;

    // Into the next block, at the cell where the ray enters it.
    t = out;
    const int axis = exits.x <= exits.y ? 0 : 1;
    const int other = 1 - axis;
    const Cell reached = field.cell_at({o.x + d.x * t, o.z + d.z * t});
    const bool forwards = (axis == 0 ? d.x : d.z) > 0;
    cell[axis] = forwards ? (block[axis] + 1) << level : (block[axis] << level) - 1;
    cell[other] = std::clamp(reached[other], block[other] << level, ((block[other] + 1) << level) - 1);
    if (cell[axis] >> (level + 1) != block[axis] >> 1 && level + 1 < field.levels()) ++level;
  }
  return std::nullopt;
}

}  // namespace frond
