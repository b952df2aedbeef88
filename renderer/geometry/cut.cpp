#include "renderer/geometry/cut.h"

#include "renderer/geometry/interior.h"

namespace frond {

LaneMask try_cut_tier(Traversal& traversal, const Tier& tier, TierRays& frame, LaneMask lanes) {
  const TierInstance& whole = tier.instances[0];
  const Lanes<double> t_max = traversal.t_max;
  LaneMask found = 0;
  LaneMask inward = 0;
  for (const size_t lane : EachLane{lanes}) {
    const Ray ray{frame.origin.get(lane), frame.direction.get(lane)};
    const Interval kept = interval_in(tier.cuts, ray);
    const double start = frame.start[lane] + std::max(kept.near, 0.0) * frame.rate[lane];
    if (kept.is_empty() || kept.far <= 0 || start >= t_max[lane]) continue;
    if (std::optional<Hit> face = kept.near > 0 ? leaf_holding(whole, ray.at(kept.near)) : std::nullopt) {
      face->normal = kept.near_normal;
      face->margin = kDoubleRounding;
      face->side = Side::kOutside;
      face->on_cut = true;
      if (traversal.hits) (*traversal.hits)[lane] = *face;
      traversal.t_max[lane] = start;
      found |= lane_bit(lane);
      continue;
    }
    traversal.t_max[lane] = std::min(t_max[lane], frame.start[lane] + kept.far * frame.rate[lane]);
    frame.origin.set(lane, ray.at(std::max(kept.near, 0.0)));
    frame.start[lane] = start;
    inward |= lane_bit(lane);
  }
  found |= traverse(traversal, whole, {frame.origin, frame.direction, &frame.start, &frame.rate}, inward);
  for (const size_t lane : EachLane{traversal.hits ? lanes & ~found : lanes})
    traversal.t_max[lane] = t_max[lane];
  return found;
}

}  // namespace frond
