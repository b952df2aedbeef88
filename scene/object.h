// One entry of a scene's `objects`. Comments give the key where it differs from the member's name.
#pragma once

#include <optional>
#include <vector>

#include "scene/base/error.h"
#include "scene/fractal/fractal.h"
#include "scene/fractal/plant/sway.h"
#include "scene/material.h"

namespace frond {

struct Object {
  Fractal fractal;  // `ifs`, with `blend` and `lift` applied
  GeometrySpec spec;
  Material material;           // of the leaves; its colour comes from the palette
  std::vector<Color> palette;  // `material.color`: one entry for a plain colour, none if it was not given
  // One for each entry of the palette, if `material.emission` follows the address.
  std::vector<Color> emissions;
  std::vector<Material> condensation_materials;  // one for each solid
  Place place;
  std::optional<Sway> sway;

  // No key sets the rest.
  bool default_colors = false;  // the scene gave no colour, so `palette` is the default one
  BuildOptions options;
  std::optional<LodRequirements> lod;  // set by a movie, in place of those of one frame
};

// Whether the material of the leaves, or of any condensation solid, passes the test.
template <class Test>
bool any_material(const Object& object, Test test) {
  return test(object.material) || std::ranges::any_of(object.condensation_materials, test);
}

inline bool has_glass(const Object& object) {
  return any_material(object, [](const Material& material) { return material.glass.has_value(); });
}

inline bool glows(const Object& object) {
  return !object.emissions.empty() ||
         any_material(object, [](const Material& material) { return material.emission != Color(0); });
}

}  // namespace frond
