// Which part of an object a view sees, before the object is built.
#pragma once

#include "scene/graph/model.h"

namespace frond {

// The box is empty if the object lies outside the picture. What hides it is not considered.
SeenSurface seen_surface_of(const Survey& survey, std::span<const Copy> copies, double height,
                            const View& view);

}  // namespace frond
