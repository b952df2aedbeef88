// Light that comes straight from its source, under both shadings.
#pragma once

#include "renderer/shade/world_parts.h"

namespace frond {

using Colors = std::array<Color, kLanes>;

// Each sets `light` for the given lanes, and returns those that a lamp reached.

// Next-event estimation: one shadow ray to each lamp, and one to a sky image.
LaneMask sample_lights(const World& world, const Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                       Coherence coherence, Colors& light);

// The classic model in full: no cosine, and an ambient light that nothing blocks.
LaneMask shade_classic(const World& world, const Surfaces& surfaces, LaneMask lanes, const Sampler& sampler,
                       Coherence coherence, Colors& light);

// The light that a ray finds before `t_max`, weighed against sample_lights. A material picked it with that
// pdf.
Color light_along(const World& world, const Vec3& origin, const Vec3& direction, double t_max, float pdf);

}  // namespace frond
