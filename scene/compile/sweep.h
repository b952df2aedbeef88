// The defaults that the images of a sweep, or the frames of an animation, share, so that nothing jumps
// between them.
#pragma once

#include <span>

#include "scene/scene.h"

namespace frond {

// kSteady keeps the leaves the same through all the images, as a movie needs.
enum class Detail { kByImage, kSteady };

// Gives the scenes one framing, one ground and one kind of leaf, wherever they leave these open. A scene that
// cannot be drawn is left as it is, for compile_scene to refuse.
void share_defaults(std::span<Scene> scenes, Detail detail = Detail::kByImage);

}  // namespace frond
