// The rays that a sun or a lamp sends towards something, for paths that start at the light.
#pragma once

#include "renderer/lights/light.h"

namespace frond {

struct Beam {
  std::variant<SphereLight, DistantLight> light;
  Ball target;
  bool is_endless = false;  // it also covers all that lies around the target, more and more thinly
};

struct BeamRay {
  Ray ray;      // a sun's starts beside the target's centre
  double flux;  // per unit of the light's power, if one ray stood for the whole beam
};

// `across` says where in the beam, and so decides most about what the ray meets. `on_light` says from which
// part of the light.
BeamRay sample_beam(const Beam& beam, const Vec2& across, const Vec2f& on_light);

const Color& power_of(const Beam& beam);

// How much more light than the inverse square would leave gets that far from a lamp.
double attenuation_gain(const Beam& beam, double distance);

}  // namespace frond
