// Completing a camera so that it frames the objects, and turning it into a view.
#pragma once

#include "scene/base/hull.h"
#include "scene/lod/view.h"
#include "scene/scene.h"

namespace frond {

// The camera's azimuth and elevation. By default a flat object is seen nearly square on, and a solid one from
// a corner.
Vec2 pleasant_angles(const CameraSettings& camera, const Hull& objects);

// Fills in what the scene left out, so that the objects fit the picture. Throws InputError if the camera then
// has no direction.
CameraSettings framed(CameraSettings camera, const Hull& objects, const ImageSettings& image);

// The camera must have come from `framed`.
View view_of(const CameraSettings& camera, const ImageSettings& image);

}  // namespace frond
