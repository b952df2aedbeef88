// Sunlight that goes in and out of glass by parallel faces is shifted, but keeps its direction. So a shadow
// ray can follow it exactly, and with far less noise than light paths, which leave that light out.
#pragma once

#include "renderer/integrator/world_parts.h"

namespace frond {

inline constexpr int kMostPanes = 8;

// Whether it is smooth glass with no dispersion, so that all light takes the same way through it.
inline bool is_plain_glass(const MaterialSlot& slot) {
  return slot.glass() && !slot.glass()->abbe && slot.surface->params.alpha == 0 && !slot.surface->textured;
}

inline bool is_unturned(const Vec3& before, const Vec3& after) { return (after - before).length2() < 1e-8; }

// The box around the objects that have plain glass and flat faces.
Box bounds_of_panes(const World& world);

// The share of the light that gets to infinity in that way, from a start in the air.
Color transmittance_through_panes(const World& world, Ray ray);

}  // namespace frond
