#include "renderer/geometry/kernels.h"

#include "scene/base/cpu.h"

// Highway includes this file again for each instruction set.
#ifdef __SANITIZE_ADDRESS__  // each copy is slow to instrument
#define HWY_DISABLED_TARGETS (FROND_UNUSED_TARGETS | FROND_TARGETS_UNUSED_IF_SANITIZED)
#else
#define HWY_DISABLED_TARGETS FROND_UNUSED_TARGETS
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/geometry/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "renderer/geometry/packet-inl.h"

namespace frond::HWY_NAMESPACE {

void walk(const TierInstance& root, std::span<Rays> packets, Coherence coherence, Hits* hits) {
  // Deep in small tiers even a pixel's rays part company. Marched rays have lanes of their own.
  if (coherence == Coherence::kIncoherent || root.tier->has_small_tiers || root.tier->has_solids) {
    std::vector<PendingMarch> marches;
    if (root.tier->has_solids) marches.reserve(packets.size() * kLanes);
    hits ? walk_in_turn<false>(root, packets, hits, marches)
         : walk_in_turn<true>(root, packets, hits, marches);
    if (!marches.empty()) finish_marches(marches, packets, hits);
    return;
  }
  for (Rays& rays : packets)
    hits ? walk_together<false>(root, rays, hits++) : walk_together<true>(root, rays, hits);
}

Walk chosen_walk() { return walk; }

}  // namespace frond::HWY_NAMESPACE

#if HWY_ONCE
namespace frond {

HWY_EXPORT(chosen_walk);

Walk best_walk() { return HWY_DYNAMIC_DISPATCH(chosen_walk)(); }

std::vector<Walk> supported_walks() {
  std::vector<Walk> all;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::ChosenTarget chosen;
    chosen.Update(target);
    all.push_back(HWY_DISPATCH_TABLE(chosen_walk)[chosen.GetIndex()]());
  }
  return all;
}

}  // namespace frond
#endif
