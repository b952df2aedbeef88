// Heights that were rounded to whole steps turn a gentle slope into terraces.
#pragma once

#include "scene/terrain/height_field.h"

namespace frond {

// Blurs each part of the grid as widely as it can while that part would still round to what it was. No height
// moves by more than half a step, and cliffs and rough ground do not move at all.
void smooth_terraces(HeightGrid& grid, float step);

}  // namespace frond
