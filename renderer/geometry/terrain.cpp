#include "renderer/geometry/terrain.h"

#include <cmath>
#include <span>
#include <utility>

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

// A ray on its way over the pyramid, in the field's grid.
struct March {
  Ray ray;
  Vec2 per_pace;
  Cell forwards;  // 1 along an axis on which it does not go back, or else 0
  double t;
  double t_max;
  Cell cell;
  int level;
  size_t lane;
};

bool begin_march(const HeightField& field, const Ray& world, double t_max, March& march) {
  const Ray ray = field.to_grid() * world;
  const Vec3 &o = ray.origin, &d = ray.direction;
  // Heights run from 0 to 1.
  constexpr double kAbove = 1 + 1e-6;
  if (o.y >= kAbove && !(d.y < 0)) return false;
  const double t = o.y > kAbove ? (kAbove - o.y) / d.y : 0;
  if (d.y > 0) t_max = std::min(t_max, (kAbove - o.y) / d.y);
  if (!(t < t_max) || !(max_component(absolute(ray.at(t))) < 1e15)) return false;
  march = {.ray = ray,
           .per_pace = {1 / (d.x + 0.0), 1 / (d.z + 0.0)},  // the sum turns -0 into 0
           .forwards = {d.x >= 0, d.z >= 0},
           .t = t,
           .t_max = t_max,
           .cell = field.cell_at({o.x + d.x * t, o.z + d.z * t}),
           .level = t > 0 ? field.levels() / 2 : 0};
  return true;
}

// Goes down a level if the ray may meet the ground in its block, or else on to the next block. Arithmetic
// makes that choice, since a branch could not be predicted. Returns whether the march goes on.
bool take_step(const HeightField& field, March& march, std::optional<TerrainHit>& hit) {
  const Vec3 &o = march.ray.origin, &d = march.ray.direction;
  const int level = march.level;
  const Cell block{march.cell.x >> level, march.cell.y >> level};
  const Cell edges{(block.x + march.forwards.x) << level, (block.y + march.forwards.y) << level};
  const auto leaving = [&](int axis, double origin) {
    return field.has_cells_past(axis, edges[axis])
               ? (static_cast<double>(edges[axis]) - origin) * march.per_pace[axis]
               : kInfinity;
  };
  const Vec2 exits(leaving(0, o.x), leaving(1, o.z));
  const double out = max_of(march.t, min_of(min_of(march.t_max, exits.x), exits.y));
  const bool is_low = o.y + min_of(d.y * march.t, d.y * out) <= field.greatest_in(level, block);
  if (opaque(is_low) > static_cast<size_t>(level)) {
    hit = meet_patch(field, march.ray, march.cell, march.t, out);
    if (hit) return false;
  }
  const size_t descends = opaque(all_hold(is_low, level > 0)), ends = opaque(out >= march.t_max) & ~descends;
  const size_t moves = 1 - descends - ends;

  // Into the next block, at the cell where the ray enters it.
  march.t = std::array{march.t, out}[moves];
  const Cell reached = field.cell_at({o.x + d.x * march.t, o.z + d.z * march.t});
  const size_t by_x = opaque(exits.x <= exits.y);
  const auto next = [&](int axis, size_t crosses) {
    const std::int64_t first = block[axis] << level;
    const std::int64_t within = min_of(max_of(reached[axis], first), first + (std::int64_t{1} << level) - 1);
    return std::array{march.cell[axis], within,
                      edges[axis] + march.forwards[axis] - 1}[moves + (moves & crosses)];
  };
  march.cell = {next(0, by_x), next(1, 1 - by_x)};
  const bool has_left_parent =
      ((march.cell.x >> level ^ block.x) | (march.cell.y >> level ^ block.y)) >> 1 != 0;
  march.level = min_of(level + int{has_left_parent} - static_cast<int>(descends), field.levels() - 1);
  return ends == 0;
}

}  // namespace

TerrainHits intersect(const HeightField& field, const Rays& rays, LaneMask lanes) {
  constexpr int kMostSteps = 1 << 14;  // ends a ray that skims endless hills
  std::array<March, kLanes> marches;
  std::array<March*, kLanes> going;
  size_t count = 0;
  for (const size_t lane : EachLane{lanes}) {
    if (!begin_march(field, rays[lane], rays.t_max[lane], marches[lane])) continue;
    marches[lane].lane = lane;
    going[count++] = &marches[lane];
  }
  // The rays step in turn, so that one's wait for memory is another's time to work.
  TerrainHits hits;
  for (int step = 0; count > 0 && step < kMostSteps; ++step) {
    for (March* const march : std::span(going).first(std::exchange(count, 0))) {
      going[count] = march;
      count += opaque(take_step(field, *march, hits[march->lane]));
    }
  }
  return hits;
}

}  // namespace frond
