// A path is RGB until it meets glass that disperses. From there on it has one wavelength.
#pragma once

#include "scene/material.h"

namespace frond {

struct WavelengthSample {
  float nanometres;
  Color weight;  // its mean is white
};

WavelengthSample sample_wavelength(float number);

// By Cauchy's equation. A wavelength of zero stands for all of them, and gets `ior`.
float index_of_refraction(const Glass& glass, float nanometres);

}  // namespace frond
