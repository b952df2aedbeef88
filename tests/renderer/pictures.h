// Scenes rendered in memory, with no film or files in between.
#pragma once

#include <string>

#include "renderer/integrator/world.h"

namespace frond::test {

Scene scene_from(const std::string& yaml, const std::vector<std::string>& overrides = {});

// The mean of each pixel's samples, row by row.
std::vector<Sample> mean_samples(const World& world);

Raster picture_of(const World& world);
Raster picture_of(const Scene& scene);

// The green of one ray straight down at the origin, on grey ground, with no light and no bounce. The one
// object is a black ball far out of the way.
double on_the_ground(const std::vector<std::string>& overrides);

Vec3 mean_color(const Raster& picture);

// The root mean square of the differences between the means of square blocks.
double block_difference(const Raster& a, const Raster& b, int side);

}  // namespace frond::test
