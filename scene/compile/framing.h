// Completing a camera so that it frames the objects, and turning it into a view.
#pragma once

#include "scene/base/hull.h"
#include "scene/lod/view.h"
#include "scene/scene.h"

namespace frond {

// The azimuth and elevation: the camera's own, or such that a flat object is seen nearly square on, and a
// solid one from a corner.
Vec2 pleasant_angles(const CameraSettings& camera, const Hull& objects);

// Keeps whatever the scene gave. Throws InputError if the result looks nowhere.
CameraSettings framed(CameraSettings camera, const Hull& objects, const ImageSettings& image);

// The camera must be complete.
View view_of(const CameraSettings& camera, const ImageSettings& image);

}  // namespace frond
