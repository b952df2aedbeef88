// What throws caustics: glass and mirrors.
#pragma once

#include <algorithm>

#include "scene/scene.h"

namespace frond {

// Rougher metal spreads a light so widely that paths from the camera find it well enough.
constexpr float kRoughestMirror = 0.15f;

inline bool may_have_caustics(const Scene& scene) {
  const auto casts = [](const Material& material) {
    return material.glass || (material.metal > 0 && material.roughness <= kRoughestMirror);
  };
  const bool ground_casts =
      scene.ground &&
      (casts(scene.ground->material) ||
       std::ranges::any_of(scene.ground->paths, [&](const auto& path) { return casts(path.material); }));
  return ground_casts || std::ranges::any_of(scene.objects, [&](const Object& object) {
           return any_material(object, casts);
         });
}

}  // namespace frond
