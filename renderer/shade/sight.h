// What camera rays see first: surfaces under direct light, the fog before them, and the background.
#pragma once

#include "renderer/shade/lighting.h"

namespace frond {

struct Sight {
  Met met;
  LaneMask lit = 0;  // by a lamp
  Surfaces surfaces;
  Lanes<float> distance;  // to a surface
  Lanes<float>
      clearness;  // the share of a surface's light that gets through the fog; zero where there is none
  Colors radiance;
};

// `coherence` is that of the camera rays.
void look(const World& world, int x, int y, const Sampler& sampler, LaneMask lanes, Coherence coherence,
          Sight& sight);

}  // namespace frond
