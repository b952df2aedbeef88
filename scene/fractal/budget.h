// Refusing an object that cannot fit, before it is built.
#pragma once

#include <fmt/core.h>

#include "scene/base/error.h"

namespace frond {

// An estimate for the graph and the tracer's structures together.
inline double bytes_for(double instances, double leaves, double beads) {
  return 480 * instances + 220 * leaves + 55 * beads;
}

// `culprit` names the key to lower.
inline void require_memory(double bytes, double budget, const char* culprit) {
  if (bytes <= budget) return;
  throw InputError(
      fmt::format("this object needs about {:.0f} MB of memory, and {:.0f} MB are left; lower {}",
                  bytes / 1e6, std::max(budget, 0.0) / 1e6, culprit));
}

}  // namespace frond
