#include "renderer/driver/exposure.h"

#include <fmt/core.h>

#include "renderer/driver/denoising.h"
#include "renderer/driver/prepare.h"
#include "renderer/film/histogram/flame_picture.h"
#include "renderer/platform/memory.h"
#include "renderer/platform/stopwatch.h"

namespace frond {

void check_flame_fits(const Scene& scene, double memory) {
  const BinGrid grid = bin_grid(*scene.flame, scene.image);
  if (grid.bytes() <= memory && 1.0 * grid.width * grid.height < 0x1p31) return;
  throw InputError(
      fmt::format("this flame needs {}x{} bins, in {} of memory, which is too many; lower the resolution, or "
                  "its 'supersample'",
                  grid.width, grid.height, format_bytes(grid.bytes())));
}

Outcome expose_flame(const Scene& scene, Film& film, const Schedule& schedule, Reporter& reporter) {
  const Flame& flame = *scene.flame;
  const double start = schedule.clock();
  Histogram histogram = plot_flame(flame, scene.image, [&](double done) {
    const double now = schedule.clock();
    reporter.progress(done, std::min((now - start) * (1 - done) / done, schedule.deadline - now));
    return now < schedule.deadline && !schedule.interrupted();
  });
  const double samples = histogram.points / points_for(flame, scene.image, 1);
  if (schedule.interrupted()) return {Ending::kInterrupted};
  develop_flame(std::move(histogram), flame.tone, film);
  if (samples >= scene.image.samples * (1 - 1e-9)) return {Ending::kFinished, scene.image.samples};
  return {Ending::kOutOfTime, std::max(1, static_cast<int>(samples))};
}

std::optional<Film> exposed_film(const Scene& scene, Reporter& reporter,
                                 const std::function<bool()>& interrupted) {
  const FilmLayout layout = layout_for(scene);
  if (scene.image.denoise) require_denoiser(reporter);
  const double memory = geometry_budget(layout, available_memory(), scene.image.denoise);
  const Stopwatch clock;
  const Schedule schedule{.samples = scene.image.samples,
                          .noise = scene.image.noise,
                          .clock = [&] { return clock.seconds(); },
                          .interrupted = interrupted};
  Film film(layout);
  Outcome outcome;
  if (scene.flame) {
    check_flame_fits(scene, memory);
    for (const std::string& note : scene.flame->notes) reporter.note(note);
    outcome = expose_flame(scene, film, schedule, reporter);
  } else {
    const std::shared_ptr<const World> world = prepare_world(scene, memory);
    for (const std::string& note : compiled_of(*world).notes) reporter.note(note);
    outcome = render_passes(film, sampler_for(world), schedule, reporter);
  }
  if (film.dropped_samples() > 0) reporter.note(dropped_samples_note(film));
  if (outcome.ending == Ending::kInterrupted ||
      (scene.image.denoise && !denoise_film(film, reporter, interrupted)))
    return std::nullopt;
  return film;
}

}  // namespace frond
