#include "renderer/geometry/marches.h"

#include <numeric>

namespace frond {

namespace {

// For each march, how many of the same ray come before it.
std::vector<std::uint32_t> turns_of(std::span<const PendingMarch> marches, size_t packets) {
  std::vector<std::uint32_t> counts(packets * kLanes), turns;
  turns.reserve(marches.size());
  for (const PendingMarch& pending : marches)
    turns.push_back(counts[pending.packet * kLanes + pending.lane]++);
  return turns;
}

// Marches some rays against one solid.
void march_together(std::span<const PendingMarch* const> group, std::span<Rays> packets, Hits* hits) {
  const Tier& tier = *group[0]->way_in.tier;
  const Vec3 center = tier.bounds.center();
  const double half = max_component(tier.bounds.size()) / 2;
  std::vector<MarchedRay> rays;
  std::vector<double> rates;
  rays.reserve(group.size());
  rates.reserve(group.size());
  for (const PendingMarch* pending : group) {
    const double pace = std::sqrt(pending->ray.direction.length2());
    const double end = std::min(pending->end, packets[pending->packet].t_max[pending->lane]);
    rates.push_back(pending->rate / (half * pace));
    rays.push_back({{center + pending->ray.origin * half, pending->ray.direction / pace},
                    (end - pending->start) / rates.back()});
  }
  march(*tier.solid, rays);

  std::vector<EscapePoint> points;
  points.reserve(hits ? group.size() : 0);
  for (size_t i = 0; i < group.size(); ++i) {
    if (rays[i].distance == kInfinity) continue;
    packets[group[i]->packet].found |= lane_bit(group[i]->lane);
    if (hits) points.push_back({rays[i].ray.at(rays[i].distance)});
  }
  describe(*tier.solid, points);
  for (size_t i = 0, next = 0; next < points.size(); ++i) {
    if (rays[i].distance == kInfinity) continue;
    const PendingMarch& pending = *group[i];
    Hit hit = hit_on_solid(tier, points[next++], rays[i].ray.direction, Side::kOutside);
    leave_instance(pending.way_in, hit);
    hits[pending.packet].set(pending.lane, hit);
    packets[pending.packet].t_max[pending.lane] = pending.start + rays[i].distance * rates[i];
  }
}

}  // namespace

// A ray takes its marches one at a time and in order, so that a hit spares it those that lie behind.
void finish_marches(std::span<const PendingMarch> marches, std::span<Rays> packets, Hits* hits) {
  const std::vector<std::uint32_t> turns = turns_of(marches, packets.size());
  const auto group_of = [&](size_t i) {
    return std::pair(turns[i], reinterpret_cast<std::uintptr_t>(marches[i].way_in.tier));
  };
  std::vector<size_t> order(marches.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(order, {}, group_of)) std::ranges::sort(order, {}, group_of);
  std::vector<const PendingMarch*> group;
  group.reserve(marches.size());
  for (size_t i = 0; i < order.size(); ++i) {
    const PendingMarch& pending = marches[order[i]];
    const Rays& rays = packets[pending.packet];
    if (hits ? pending.start < rays.t_max[pending.lane] : !has_lane(rays.found, pending.lane))
      group.push_back(&pending);
    if (group.empty() || (i + 1 < order.size() && group_of(order[i + 1]) == group_of(order[i]))) continue;
    march_together(group, packets, hits);
    group.clear();
  }
}

Hit hit_on_solid(const Tier& tier, const EscapePoint& point, const Vec3& direction, Side side) {
  // Detail finer than the tolerance can turn the slope away from a ray that has just crossed it.
  constexpr double kLeastFacing = 0.02;
  Vec3 normal = side == Side::kOutside ? point.normal : -point.normal;
  if (const double along = normal.dot(direction); along > 0 || normal == Vec3(0))
    normal = unit(normal - direction * (along + kLeastFacing));
  return {.normal = normal,
          .margin = tier.solid->tolerance.at(point.position) * 2 / max_component(tier.bounds.size()),
          .material_id = tier.solid->material_at(point.trap),
          .side = side,
          .tint = Color(1)};
}

}  // namespace frond
