// The suns and lamps that the camera sees in glass and mirrors. A path meets so small a light too seldom, and
// then makes a white speck. So it sees the light spread over the cone of rays that it stands for (after
// Kaplanyan and Dachsbacher, "Path Space Regularization for Holistic and Robust Light Transport"). No light
// is lost or gained.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// Starts each camera ray with the cone of one pixel.
void begin_cones(const World& world, Paths& paths);

// After the rays have been traced: widens them along the way, and at curved or tiny leaves.
void widen_cones(const World& world, Paths& paths, const Rays& rays, const Hits& hits);

// After the next directions have been picked: an unlikely one stands for more.
void note_chances(Paths& paths, const BsdfSamples& next);

// The paths that find suns and lamps as highlights, and in no other way.
LaneMask lanes_with_highlights(const World& world, const Paths& paths, int depth);

// The light of all suns and lamps that one such path finds.
Color highlights_along(const World& world, const Paths& paths, const Rays& rays, size_t lane, int depth);

}  // namespace frond
