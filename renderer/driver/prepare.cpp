#include "renderer/driver/prepare.h"

#include <fmt/core.h>

#include "renderer/driver/denoising.h"
#include "renderer/image/denoise.h"
#include "renderer/image/image_file.h"
#include "renderer/image/lettering.h"
#include "renderer/platform/memory.h"
#include "renderer/tools/movie/movie.h"

namespace frond {
namespace {

std::string ways_to_shrink(const FilmLayout& layout, bool denoise) {
  std::string ways = "lower the resolution";
  if (layout.aovs != Aovs{}) ways += denoise ? ", do without denoising" : ", drop image.layers";
  return ways + ", or render it in parts with --crop or --shard";
}

}  // namespace

double geometry_budget(const FilmLayout& layout, double available, bool denoise) {
  constexpr double kWorkingSpace = 64e6;  // the bands of the image writers, and the threads' stacks
  const double needed = film_bytes(layout) + kWorkingSpace + (denoise ? denoising_bytes(layout) : 0);
  if (needed > available) {
    throw InputError(fmt::format("an image of {}x{} pixels needs {} of memory, and {} is available; {}",
                                 layout.window.width, layout.window.height, format_bytes(needed),
                                 format_bytes(available), ways_to_shrink(layout, denoise)));
  }
  return available - needed;
}

void check_finish(const JobPlan& plan, Reporter& reporter) {
  bool denoises = false;
  for (const Frame& frame : plan.frames) {
    for (const std::filesystem::path& output : frame.outputs) check_capacity(output, frame.layout.window);
    denoises = denoises || is_denoised_here(frame.scene, frame.layout);
  }
  check_ffmpeg(plan);
  if (denoises) require_denoiser(reporter);
  if (!plan.sheet.empty()) check_lettering();
}

std::shared_ptr<const Raster> read_sky_image(const Scene& scene, std::vector<std::string>& notes) {
  if (!scene.sky || scene.sky->image.empty()) return nullptr;
  try {
    return std::make_shared<const Raster>(read_panorama(scene.sky->image, notes));
  } catch (const InputError& error) {
    throw InputError(scene.sky->place, error.cause());
  }
}

std::shared_ptr<const World> prepare_world(const Scene& scene, double memory_budget, const World* previous) {
  std::vector<std::string> notes;
  std::shared_ptr<const Raster> sky = read_sky_image(scene, notes);
  if (sky) memory_budget -= static_cast<double>(sky->pixels.size() * sizeof(Color));
  CompiledScene compiled = compile_scene(scene, memory_budget, previous ? &compiled_of(*previous) : nullptr);
  compiled.notes.insert(compiled.notes.end(), notes.begin(), notes.end());
  return build_world(std::move(compiled), std::move(sky), previous);
}

}  // namespace frond
