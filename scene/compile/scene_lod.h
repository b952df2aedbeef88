// How fine a scene's objects must be: for its camera, for their shadows, and for their images in mirrors and
// glass.
#pragma once

#include "scene/compile/compile.h"

namespace frond {

LodRequirements lod_requirements_of(const PlacedScene& placed);

// The part of an object that a view sees, estimated before the object is built. The box is empty if the
// object lies outside the picture. Occlusion is ignored.
SeenSurface seen_surface_of(const Survey& survey, std::span<const Copy> copies, double height,
                            const View& view);

}  // namespace frond
