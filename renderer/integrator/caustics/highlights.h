// The suns and lamps that the camera sees in glass and mirrors. A path meets so small a light too seldom, and
// then makes a white speck. So it sees the light spread over the cone of rays that it stands for (after
// Kaplanyan and Dachsbacher, "Path Space Regularization for Holistic and Robust Light Transport"). No light
// is lost or gained.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// The camera's own cones.
void begin_cones(const World& world, Paths& paths);

// After the rays have been traced: widens them along the way, and at curved or tiny leaves.
void widen_cones(const World& world, Paths& paths, const Rays& rays, const Hits& hits);

// After the next directions have been picked: an unlikely one stands for more.
void note_chances(Paths& paths, const BsdfSamples& next);

// Those whose rays see the lights in this way, and in no other.
LaneMask lanes_with_highlights(const World& world, const Paths& paths, int depth);

// The light of all suns and lamps that one of those finds.
Color highlights_along(const World& world, const Paths& paths, const Rays& rays, size_t lane, int depth);

}  // namespace frond
