// A scene made ready for tracing, and the function that turns it into samples.
#pragma once

#include <memory>
#include <span>

#include "scene/base/raster.h"
#include "scene/base/sample.h"
#include "scene/compile/compile.h"

namespace frond {

struct World;

// `sky_image` holds the pixels of `sky.image`, if the scene has one. Takes the acceleration structures and
// the sky of `previous` where they still fit. Runs on the caller's TBB arena.
std::shared_ptr<const World> build_world(CompiledScene compiled,
                                         std::shared_ptr<const Raster> sky_image = nullptr,
                                         const World* previous = nullptr);

const CompiledScene& compiled_of(const World& world);

// Samples are traced this many at a time, so whole, aligned groups are the cheapest to ask for.
inline constexpr int kSampleGroup = 4;

// How many consecutive samples share one pass of light paths, or zero if the world has no caustics. A pass is
// costly and few are kept, so ask for its samples of every pixel before any of the next.
int samples_per_pass(const World& world);

// The most memory that the passes of light paths take.
double caustics_bytes(const Scene& scene);

enum class Splitting : std::uint8_t {
  kByNoise,
  kNone,  // one path for each sample, and no pilots or caustics to wait for
};

// Fills each run. A sample depends on the world, the pixel and its own number alone: not on image.samples,
// the thread, or what else was asked for. Any number of threads may call this at once; a tile at a time is
// quickest.
void sample_pixels(const World& world, std::span<const PixelRun> runs,
                   Splitting splitting = Splitting::kByNoise);

}  // namespace frond
