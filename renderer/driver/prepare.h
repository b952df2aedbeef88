// From a scene to a world that fits in memory.
#pragma once

#include <memory>

#include "renderer/driver/job.h"
#include "renderer/driver/reporter.h"
#include "renderer/integrator/world.h"

namespace frond {

// The bytes that are left for geometry beside such a film. Throws InputError, saying what to lower, if the
// film alone, or with its denoising, does not fit in `available`.
double geometry_budget(const FilmLayout& layout, double available, bool denoise = false);

// Throws for what would otherwise fail only once a frame is rendered.
void check_finish(const JobPlan& plan, Reporter& reporter);

// The pixels of sky.image, or null if there is none. Adds what the user should be told. Throws InputError.
std::shared_ptr<const Raster> read_sky_image(const Scene& scene, std::vector<std::string>& notes);

// Builds the stage, reads sky.image and builds the world, reusing what it can of `previous`.
std::shared_ptr<const World> prepare_world(const Scene& scene, double memory_budget = kInfinity,
                                           const World* previous = nullptr);

}  // namespace frond
