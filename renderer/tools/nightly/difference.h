// How one image differs from an earlier one of the same size.
#pragma once

#include "renderer/film/picture.h"
#include "scene/base/raster.h"

namespace frond {

// Both files of an image. Either can change alone: exposure is only in the picture, and a faint change
// only in the linear pixels.
struct Rendering {
  Raster linear;
  Picture picture;
};

struct Difference {
  double pixels = 0;  // the share that differ at all
  double rms = 0;     // of the linear difference, over the mean of both images
  Picture picture;    // dark grey where nothing changed, then from violet to yellow
};

Difference difference_between(const Rendering& before, const Rendering& after);

}  // namespace frond
