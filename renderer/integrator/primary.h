// What only camera rays have: a start inside something, the background, the image's layers, and fog.
#pragma once

#include "renderer/integrator/batch.h"

namespace frond {

// A square of pixels, from its top left.
struct PixelSquare {
  int x;
  int y;
  int side = 1;
};

// Adds `count` camera rays, whose samples are numbered from that of `first`. They take the pixels in turn.
void add_camera_rays(const PixelSquare& pixels, SampleId first, size_t count, const SplitCounts& split,
                     Batch& batch);

// Gives the batch's camera rays their origins and directions.
void shoot_camera_rays(const World& world, Batch& batch);

// Once the first vertices are found: drops those that are not wanted, gives the rest what only the camera
// sees, and fills in the layers.
void record_primary_hits(const World& world, Batch& batch);

// Adds the fog before each first vertex, and dims the path by it.
void apply_fog(const World& world, Batch& batch);

// Notes what each camera ray has found and cost so far.
void record_direct_light(Batch& batch);

// A solid in which some camera rays start, if there is one.
const MaterialSlot* solid_around_camera(const World& world);

}  // namespace frond
