// Where in their beams light paths start, and how many. Pilot paths, which never reach the picture and so
// cannot bias it, find the parts of the beams that matter, and those are divided again and again.
#pragma once

#include "renderer/integrator/caustics/light_paths.h"

namespace frond {

struct EmissionGuide {
  std::vector<CastingBeam> beams;
  std::vector<BeamCell> cells;
  std::vector<double> rates;  // of paths from each cell, for each sample of the image
  double landings = 0;        // about how many photons those leave
};

// `work` is what the paths of one sample of the image may cost, and `most_landings` what they may leave.
EmissionGuide guide_emission(const World& world, std::vector<CastingBeam> beams, double work,
                             double most_landings);

// The paths of those samples, traced in parts of a fixed size on all the threads.
std::vector<Landings> trace_samples(const World& world, const EmissionGuide& guide, const LandingPlan& plan,
                                    int first, int count);

}  // namespace frond
