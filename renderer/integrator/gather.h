// What the two ways of finding a light share.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// The shadow rays that a vertex may send to nearby lights. The first vertex is the one that shows.
inline size_t light_budget(int depth) { return depth == 0 ? 4 : 1; }

// The share of a light that sampling it finds; the path's own ray finds the rest.
inline float mis_weight(MisMode mode, float light_pdf, float path_pdf) {
  const float shared = select(mode == MisMode::kBoth, power_heuristic(light_pdf, path_pdf),
                              select(mode == MisMode::kLightsOnly, 1.0f, 0.0f));
  return select(light_pdf == kDeltaPdf, 1.0f,
                select(all_hold(path_pdf != kDeltaPdf, light_pdf != 0), shared, 0.0f));
}

// Adds light that arrives at the start of those paths' beta, after that many scatterings.
void add_light(const Batch& batch, Paths& paths, LaneMask lanes, const Lanes3<float>& light, int scatterings);

}  // namespace frond
