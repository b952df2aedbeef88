#include "renderer/driver/driver.h"

#include <fmt/core.h>

#include <bit>
#include <mutex>

#include "renderer/driver/input.h"
#include "renderer/film/histogram/flame_picture.h"
#include "renderer/image/denoise.h"
#include "renderer/image/oidn.h"
#include "renderer/platform/atomic_file.h"
#include "renderer/platform/memory.h"
#include "scene/compile/framing.h"

namespace frond {
namespace {

std::string ways_to_shrink(const FilmLayout& layout, bool denoise) {
  std::string ways = "lower the resolution";
  if (layout.aovs != Aovs{}) ways += denoise ? ", do without denoising" : ", drop image.layers";
  return ways + ", or render it in parts with --crop or --shard";
}

void check_flame_fits(const Scene& scene, double memory) {
  const FlameWork work = flame_work(*scene.flame, scene.image);
  const BinGrid& grid = work.grid;
  if (work.bytes <= memory && 1.0 * grid.width * grid.height < 0x1p31) return;
  throw InputError(
      fmt::format("this flame needs {}x{} bins, in {} of memory, which is too many; lower the resolution, or "
                  "its 'supersample'",
                  grid.width, grid.height, format_bytes(work.bytes)));
}

Outcome plot_and_develop(const Flame& flame, const ImageSettings& image, Film& film, const Schedule& schedule,
                         Reporter& reporter) {
  const double start = schedule.clock();
  Histogram histogram = plot_flame(flame, image, [&](double done) {
    const double now = schedule.clock();
    reporter.progress(done, std::min((now - start) * (1 - done) / done, schedule.deadline - now));
    return now < schedule.deadline && !schedule.interrupted();
  });
  const double samples = histogram.points / points_for(flame, image, 1);
  if (schedule.interrupted()) return {Ending::kInterrupted};
  develop_flame(std::move(histogram), flame.tone, film, schedule.interrupted);
  if (schedule.interrupted()) return {Ending::kInterrupted};
  const bool whole = samples >= image.samples * (1 - 1e-9);
  const int reached = whole ? image.samples : std::max(1, static_cast<int>(samples));
  return {whole ? Ending::kFinished : Ending::kOutOfTime, reached,
          1.0 * reached * image.width * image.height};
}

// Developing uses up the histogram, so each preview starts anew, with four times the samples of the last.
Outcome render_flame(const Scene& scene, Film& film, const Schedule& schedule, Reporter& reporter) {
  ImageSettings draft = scene.image;
  for (draft.samples = 1; schedule.preview && draft.samples < scene.image.samples; draft.samples *= 4) {
    Film shown(film.layout());
    const Outcome outcome = plot_and_develop(*scene.flame, draft, shown, schedule, reporter);
    if (outcome.ending == Ending::kInterrupted) return outcome;
    schedule.preview(std::move(shown), draft.samples);
  }
  return plot_and_develop(*scene.flame, scene.image, film, schedule, reporter);
}

}  // namespace

double check_memory(const Scene& scene, const FilmLayout& layout, double available) {
  const bool denoise = is_denoised_here(scene, layout);
  constexpr double kWorkingSpace = 64e6;  // the bands of the image writers, and the threads' stacks
  const double needed =
      film_bytes(layout) + kWorkingSpace + (denoise ? denoising_bytes(layout) : 0) + caustics_bytes(scene);
  if (needed > available) {
    throw InputError(fmt::format("an image of {}x{} pixels needs {} of memory, and {} is available; {}",
                                 layout.window.width, layout.window.height, format_bytes(needed),
                                 format_bytes(available), ways_to_shrink(layout, denoise)));
  }
  if (scene.flame) check_flame_fits(scene, available - needed);
  return available - needed;
}

void require_denoiser(Reporter& reporter) {
  if (const std::string note = check_denoiser(); !note.empty()) reporter.note(note);
}

bool denoise_film(Film& film, Reporter& reporter, const std::function<bool()>& interrupted) {
  reporter.status("denoising");
  const Stopwatch clock;
  std::mutex reporting;
  double shown = 0;
  return denoise(film, [&](double done) {
    const std::lock_guard lock(reporting);
    if (done > shown) reporter.progress(done, clock.seconds() * (1 - done) / done);
    shown = done;
    return !interrupted || !interrupted();
  });
}

void Driver::prepare(const Scene& scene, const FilmLayout& layout, double memory) {
  double budget = check_memory(scene, layout, memory);
  if (scene.flame) {
    world_.reset();
  } else {
    SkyImage sky{scene.sky ? file_stamp(scene.sky->image) : ""};
    if (!sky.stamp.empty() && sky.stamp == sky_.stamp) {
      sky = sky_;
    } else {
      sky.pixels = read_sky_image(scene, sky.notes);
    }
    if (sky.pixels) budget -= static_cast<double>(sky.pixels->pixels.size() * sizeof(Color));
    CompiledScene compiled = compile_scene(scene, budget, world_ ? &compiled_of(*world_) : nullptr);
    compiled.notes.insert(compiled.notes.end(), sky.notes.begin(), sky.notes.end());
    world_ = build_world(std::move(compiled), sky.pixels, world_.get());
    sky_ = std::move(sky);
  }
  scene_ = scene;
  for (const std::string& note : notes()) {
    if (reported_.insert(note).second) reporter_.note(note);
  }
}

void Driver::move_camera_and_lights(const Scene& scene) {
  CompiledScene compiled = compiled_of(*world_);
  compiled.scene.camera = scene.camera;
  compiled.scene.lights = scene.lights;
  compiled.view = view_of(scene.camera, compiled.scene.image);
  world_ = build_world(std::move(compiled), sky_.pixels, world_.get());
}

const std::vector<std::string>& Driver::notes() const {
  return scene_.flame ? scene_.flame->notes : compiled_of(*world_).notes;
}

Outcome Driver::render(Film& film, Schedule schedule) {
  if (scene_.flame) return render_flame(scene_, film, schedule, reporter_);
  const bool denoises = is_denoised_here(scene_, film.layout());
  schedule.samples = scene_.image.samples;
  schedule.noise = scene_.image.noise;
  schedule.step = samples_per_pass(*world_);
  schedule.held = sample_counts(film);
  if (schedule.preview && denoises) {
    // Denoising takes seconds, so the film is shown only as its samples double.
    schedule.preview = [&, show = schedule.preview](Film shown, int samples) {
      if (std::has_single_bit(static_cast<unsigned>(samples)) &&
          denoise_film(shown, reporter_, schedule.interrupted))
        show(std::move(shown), samples);
    };
  }
  Outcome outcome = render_passes(film, sampler_for(world_), schedule, reporter_);
  outcome.traced = sample_counts(film).total - schedule.held.total;
  if (film.dropped_samples() > 0) reporter_.note(dropped_samples_note(film));
  if (schedule.save) schedule.save();
  if (denoises && outcome.ending != Ending::kInterrupted) {
    const Stopwatch clock;
    if (!denoise_film(film, reporter_, schedule.interrupted)) outcome.ending = Ending::kInterrupted;
    outcome.denoise_seconds = clock.seconds();
  }
  return outcome;
}

std::optional<Film> render_film(const Scene& scene, Reporter& reporter,
                                const std::function<bool()>& interrupted) {
  if (scene.image.denoise) require_denoiser(reporter);
  Driver driver(reporter);
  driver.prepare(scene, layout_for(scene), available_memory());
  Film film(layout_for(scene));
  if (driver.render(film, {.interrupted = interrupted}).ending == Ending::kInterrupted) return std::nullopt;
  return film;
}

}  // namespace frond
