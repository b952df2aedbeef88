// Colours and slopes that change from place to place.
#pragma once

#include "scene/scene.h"

namespace frond {

// Blended from three projections, by how squarely the surface faces each axis.
Color texture_at(const Texture& texture, const Vec3& point, const Vec3f& normal);

// The ground must have a pattern.
Color pattern_at(const Ground& ground, const Vec3& point);

// The gradient of the water's height. It must have its size.
Vec3f ripple_slope(const Water& water, const Vec3& point);

struct GrainSample {
  Color color;
  Vec3f slope;  // the gradient of the height that it adds
};

GrainSample grain_at(const Grain& grain, const Color& color, const Vec3& point);

// Lighter or darker, and warmer or cooler, as the leaves of one tree are. The same key gives the same colour.
Color drifted(const Color& color, float amount, std::uint64_t key);

}  // namespace frond
