#include "renderer/jobs/prepare.h"

#include <fmt/core.h>

#include "renderer/film/image_file.h"
#include "renderer/platform/memory.h"

namespace frond {
namespace {

std::string ways_to_shrink(const FilmLayout& layout) {
  std::string ways = "lower the resolution";
  if (layout.aovs != Aovs{}) ways += ", drop image.layers";
  return ways + ", or render it in parts with --crop or --shard";
}

}  // namespace

double geometry_budget(const FilmLayout& layout, double available) {
  constexpr double kWorkingSpace = 64e6;  // the bands of the image writers, and the threads' stacks
  const double needed = film_bytes(layout) + kWorkingSpace;
  if (needed > available) {
    throw InputError(fmt::format("an image of {}x{} pixels needs {} of memory, and {} is available; {}",
                                 layout.window.width, layout.window.height, format_bytes(needed),
                                 format_bytes(available), ways_to_shrink(layout)));
  }
  return available - needed;
}

std::shared_ptr<const Raster> read_sky_image(const Scene& scene) {
  if (!scene.sky || scene.sky->image.empty()) return nullptr;
  try {
    auto raster = std::make_shared<const Raster>(read_raster(scene.sky->image));
    for (const Color& pixel : raster->pixels) {
      if (!std::isfinite(pixel.x + pixel.y + pixel.z)) {
        throw InputError(scene.sky->image.string() + " has a pixel that is infinite or not a number");
      }
    }
    return raster;
  } catch (const InputError& error) {
    throw InputError(scene.sky->place, error.cause());
  }
}

std::shared_ptr<const World> prepare_world(const Scene& scene, double memory_budget, const World* previous) {
  std::shared_ptr<const Raster> sky = read_sky_image(scene);
  if (sky) memory_budget -= static_cast<double>(sky->pixels.size() * sizeof(Color));
  return build_world(build_stage(scene, memory_budget, previous ? &stage_of(*previous) : nullptr),
                     std::move(sky), previous);
}

}  // namespace frond
