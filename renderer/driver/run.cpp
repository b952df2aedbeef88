#include "renderer/driver/run.h"

#include <fmt/core.h>

#include <set>

#include "renderer/driver/denoising.h"
#include "renderer/driver/exposure.h"
#include "renderer/driver/prepare.h"
#include "renderer/driver/resume.h"
#include "renderer/driver/schedule.h"
#include "renderer/film/checkpoint.h"
#include "renderer/image/image_file.h"
#include "renderer/platform/interrupt.h"
#include "renderer/platform/memory.h"
#include "renderer/platform/stopwatch.h"
#include "renderer/tools/movie/movie.h"
#include "scene/compile/info.h"

namespace frond {
namespace {

std::string announcement(const Frame& frame, size_t frames) {
  const FilmLayout& layout = frame.layout;
  std::string line =
      fmt::format("rendering {}x{} with {} samples", layout.width, layout.height, frame.scene.image.samples);
  if (layout.window != layout.whole()) line += ", crop " + to_string(layout.window);
  if (layout.shard.count > 1) line += ", shard " + to_string(layout.shard);
  if (frame.number > 0) line += fmt::format(", frame {}", frame.number);
  if (frames > 1) line += fmt::format(" of {}", frames);
  return line;
}

bool is_kept(const Frame& frame) {
  const auto exists = [](const std::filesystem::path& file) { return std::filesystem::exists(file); };
  return !frame.still.empty() && exists(frame.still) && std::ranges::all_of(frame.outputs, exists);
}

class JobRunner {
 public:
  JobRunner(const Job& job, Reporter& reporter) : job_(job), reporter_(reporter) {}

  JobStats run() {
    const JobPlan plan = plan_job(job_);
    check_plan(plan);
    for (const std::string& note : plan.notes) reporter_.note(note);
    for (const Frame& frame : plan.frames) {
      if (is_kept(frame)) {
        reporter_.status(fmt::format("frame {} is done already", frame.number));
      } else {
        frame.scene.flame ? run_flame(frame, plan.frames.size()) : run_frame(frame, plan.frames.size());
      }
    }
    write_movies(plan, reporter_);
    if (!plan.sheet.empty()) write_sweep_sheet(plan, reporter_);
    stats_.write += phase_.lap();
    return stats_;
  }

 private:
  double budget_for(const Frame& frame) const {
    return geometry_budget(frame.layout, memory_, is_denoised_here(frame.scene, frame.layout));
  }

  // A sweep must not fail at its last value for a reason that could be seen at the start.
  void check_plan(const JobPlan& plan) {
    check_outputs(plan);
    check_finish(plan, reporter_);
    memory_ = available_memory();  // now that the libraries have theirs
    for (const Frame& frame : plan.frames) {
      if (!is_kept(frame)) check_checkpoint(frame, job_.resume);
      const double budget = budget_for(frame);
      if (frame.scene.flame) check_flame_fits(frame.scene, budget);
      if (plan.frames.size() > 1) with_defaults(frame.scene);
    }
    if (const std::filesystem::path& still = plan.frames.front().still; !still.empty()) {
      std::error_code told_below;
      std::filesystem::create_directory(still.parent_path(), told_below);
      check_outputs({still}, {});
    }
  }

  void run_frame(const Frame& frame, size_t frames) {
    const Stopwatch clock;
    std::optional<Film> resumed = job_.resume ? resumed_film(frame) : std::nullopt;
    const SampleCounts held = resumed ? sample_counts(*resumed) : SampleCounts{};
    Film film = resumed ? std::move(*resumed) : Film(frame.layout);
    stats_.read += phase_.lap();

    build(frame);
    stats_.build += phase_.lap();

    reporter_.status(announcement(frame, frames));
    if (resumed)
      reporter_.status(fmt::format("resuming {} at {} samples", frame.checkpoint.string(), held.most));
    const InterruptGuard guard(InterruptGuard::Response::kRemember);
    const Schedule schedule = schedule_for(frame, film, held, clock);
    Outcome outcome = render_passes(film, sampler_for(world_), schedule, reporter_);
    stats_.samples += sample_counts(film).total - held.total;
    stats_.render += phase_.lap();
    if (const std::string note = dropped_samples_note(film); !note.empty()) reporter_.note(note);

    if (schedule.save) schedule.save();
    if (is_denoised_here(frame.scene, frame.layout) && outcome.ending != Ending::kInterrupted) {
      stats_.write += phase_.lap();
      if (!denoise_film(film, reporter_, InterruptGuard::interrupted)) outcome.ending = Ending::kInterrupted;
      stats_.denoise += phase_.lap();
    }
    finish(frame, film, outcome);
    stats_.write += phase_.lap();
    if (InterruptGuard::interrupted() && frames > 1) throw std::runtime_error("interrupted");
  }

  // Its histogram is far larger than a film, so it has no checkpoint.
  void run_flame(Frame frame, size_t frames) {
    const Stopwatch clock;
    tell_once(frame.scene.flame->notes);
    reporter_.status(announcement(frame, frames));
    if (!std::exchange(frame.checkpoint, {}).empty()) reporter_.status("a flat flame keeps no checkpoint");
    stats_.read += phase_.lap();
    const InterruptGuard guard(InterruptGuard::Response::kRemember);
    Film film(frame.layout);
    const Outcome outcome = expose_flame(frame.scene, film, schedule_for(frame, film, {}, clock), reporter_);
    if (outcome.ending == Ending::kInterrupted)
      throw std::runtime_error("interrupted, and the image was not written");
    stats_.samples += 1.0 * outcome.samples * frame.layout.width * frame.layout.height;
    stats_.render += phase_.lap();
    finish(frame, film, outcome);
    stats_.write += phase_.lap();
  }

  void tell_once(const std::vector<std::string>& notes) {
    for (const std::string& note : notes) {
      if (told_.insert(note).second) reporter_.note(note);
    }
  }

  void build(const Frame& frame) {
    world_ = prepare_world(frame.scene, budget_for(frame), world_.get());
    tell_once(compiled_of(*world_).notes);
    if (!job_.count_leaves) return;
    double leaves = 0;
    for (const ObjectInfo& object : describe(compiled_of(*world_))) leaves += object.leaves;
    stats_.leaves = std::max(stats_.leaves, leaves);
  }

  Schedule schedule_for(const Frame& frame, const Film& film, const SampleCounts& held,
                        const Stopwatch& clock) const {
    Schedule schedule{.samples = frame.scene.image.samples,
                      .noise = frame.scene.image.noise,
                      .held = held,
                      .clock = [&clock] { return clock.seconds(); },
                      .deadline = job_.time_limit.value_or(kInfinity),
                      .save_interval = job_.checkpoint_interval,
                      .interrupted = InterruptGuard::interrupted};
    if (!frame.checkpoint.empty()) {
      schedule.save = [&frame, &film] { write_checkpoint(frame.checkpoint, film, fingerprint(frame.scene)); };
    }
    return schedule;
  }

  void finish(const Frame& frame, const Film& film, const Outcome& outcome) {
    const bool interrupted = outcome.ending == Ending::kInterrupted;
    // Only a render that can be resumed may put half an image in the place of a whole one.
    if (interrupted && frame.checkpoint.empty()) {
      throw std::runtime_error(
          frame.still.empty() ? "interrupted, and the image was not written; --checkpoint would keep the work"
                              : "interrupted; the same command goes on from this frame");
    }
    Record record = record_for(frame.scene);
    record.samples = outcome.samples;
    record.complete = outcome.ending == Ending::kFinished;
    std::vector<std::filesystem::path> outputs = frame.outputs;
    if (!frame.still.empty() && !interrupted) outputs.push_back(frame.still);
    write_images(outputs, film, record);
    for (const std::filesystem::path& path : frame.outputs) reporter_.status("wrote " + path.string());

    if (record.denoise && !film.is_denoised()) {
      reporter_.status(interrupted ? "it is not yet denoised"
                                   : "`render merge` will denoise the whole image");
    }

    const std::string reached = fmt::format("{} of {} samples", outcome.samples, frame.scene.image.samples);
    if (outcome.ending == Ending::kOutOfTime) reporter_.status("the time limit stopped it at " + reached);
    if (interrupted) {
      throw std::runtime_error(
          fmt::format("interrupted at {}; the image so far and {} are saved, and --resume goes on", reached,
                      frame.checkpoint.string()));
    }
  }

  const Job& job_;
  Reporter& reporter_;
  double memory_ = 0;
  std::shared_ptr<const World> world_;  // of the last frame, for the next to reuse
  std::set<std::string> told_;
  Stopwatch phase_;
  JobStats stats_;
};

}  // namespace

JobStats run_job(const Job& job, Reporter& reporter) { return JobRunner(job, reporter).run(); }

}  // namespace frond
