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

#include "renderer/geometry/bvh16-inl.h"
#include "renderer/geometry/grid-inl.h"
#include "renderer/geometry/instance-inl.h"

namespace frond::HWY_NAMESPACE {

Kernels kernels() { return {enter_instance, walk_any_kind<false>, walk_any_kind<true>, walk_grid}; }

}  // namespace frond::HWY_NAMESPACE

#if HWY_ONCE
namespace frond {

HWY_EXPORT(kernels);

Kernels best_kernels() { return HWY_DYNAMIC_DISPATCH(kernels)(); }

std::vector<Kernels> supported_kernels() {
  std::vector<Kernels> all;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::ChosenTarget chosen;
    chosen.Update(target);
    all.push_back(HWY_DISPATCH_TABLE(kernels)[chosen.GetIndex()]());
  }
  return all;
}

}  // namespace frond
#endif
