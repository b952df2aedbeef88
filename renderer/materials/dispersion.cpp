#include "renderer/materials/dispersion.h"

#include <array>

namespace frond {

WavelengthSample sample_wavelength(float number) {
  // Each channel takes a third of the numbers, about its dominant wavelength, and fades into its neighbours'.
  // The weights then sum to 3 everywhere, and each has a mean of exactly 1.
  constexpr std::array<float, 7> kNanometres{420, 460, 492, 542, 580, 612, 660};
  const float place = number * 6;
  const size_t low = std::min(static_cast<size_t>(place), kNanometres.size() - 2);
  const float blue = std::clamp(0.5f + (2 - place) / 1.6f, 0.0f, 1.0f);
  const float red = std::clamp(0.5f + (place - 4) / 1.6f, 0.0f, 1.0f);
  return {std::lerp(kNanometres[low], kNanometres[low + 1], place - static_cast<float>(low)),
          Color(red, 1 - red - blue, blue) * 3};
}

float index_of_refraction(const Glass& glass, float nanometres) {
  if (!glass.abbe || nanometres == 0) return glass.ior;
  const auto term = [](float wavelength) { return 1e6f / (wavelength * wavelength); };
  // The Abbe number is (n_d - 1) / (n_F - n_C), at these Fraunhofer lines.
  const float slope = (glass.ior - 1) / (*glass.abbe * (term(486.1f) - term(656.3f)));
  return std::max(1.0f, glass.ior + slope * (term(nanometres) - term(587.6f)));
}

}  // namespace frond
