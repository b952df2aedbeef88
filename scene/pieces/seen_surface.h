// Which part of an object a view sees, before the object is built.
#pragma once

#include "scene/pieces/model.h"

namespace frond {

// The box is empty if the object lies outside the picture. What hides it is not considered.
SeenSurface seen_surface_of(const Plan& plan, const Stand& stand, const View& view);

}  // namespace frond
