// Scenes rendered in memory, with no film or files in between.
#pragma once

#include <string>

#include "renderer/shade/world.h"

namespace frond::test {

Scene scene_from(const std::string& yaml, const std::vector<std::string>& overrides = {});

// The mean of each pixel's samples, row by row.
std::vector<Sample> mean_samples(const World& world);

Raster picture_of(const World& world);
Raster picture_of(const Scene& scene);

Vec3 mean_color(const Raster& picture);

// The root mean square of the differences between the means of square blocks.
double block_difference(const Raster& a, const Raster& b, int side);

}  // namespace frond::test
