#include "renderer/tools/job/run.h"

#include <fmt/core.h>

#include "renderer/driver/driver.h"
#include "renderer/film/checkpoint.h"
#include "renderer/image/image_file.h"
#include "renderer/platform/interrupt.h"
#include "renderer/platform/memory.h"
#include "renderer/tools/job/resume.h"
#include "renderer/tools/job/sheets.h"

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

class JobRunner {
 public:
  JobRunner(const Job& job, Reporter& reporter) : job_(job), reporter_(reporter) {}

  JobStats run() {
    const JobPlan plan = plan_job(job_);
    check_frames(plan);
    for (const std::string& note : plan.notes) reporter_.note(note);
    for (const Frame& frame : plan.frames) {
      if (reused_.contains(frame.number)) {
        reporter_.status(fmt::format("frame {} is done already", frame.number));
      } else {
        run_frame(frame, plan.frames.size());
      }
    }
    write_movie(plan.movie);
    for (const std::filesystem::path& file : plan.movie.files) reporter_.status("wrote " + file.string());
    if (!plan.sheet.empty() && !plan.is_animation) write_sweep_sheet(plan, reporter_);
    stats_.write += phase_.lap();
    return stats_;
  }

 private:
  // A sweep must not fail at its last value for a reason that could be seen at the start.
  void check_frames(const JobPlan& plan) {
    check_plan(plan, reporter_);
    for (const Frame& frame : plan.frames) {
      const bool may_be_written =
          plan.is_animation && job_.resume && frame.checkpoint.empty() && frame.movie_frame.empty();
      if (may_be_written ? is_written(frame) : reuse_movie_frame(frame, reporter_))
        reused_.insert(frame.number);
    }
    memory_ = available_memory();  // measured after the codecs and the denoiser are loaded
    PlacedScene placed;
    for (const Frame& frame : plan.frames) {
      if (!reused_.contains(frame.number)) check_checkpoint(frame, job_.resume);
      check_memory(frame.scene, frame.layout, memory_);
      if (plan.frames.size() > 1) placed = place_scene(frame.scene, kInfinity, placed);
    }
    if (const std::filesystem::path& first = plan.frames.front().movie_frame; !first.empty()) {
      std::error_code reported_by_the_check;
      std::filesystem::create_directory(first.parent_path(), reported_by_the_check);
      check_outputs({first}, {});
    }
  }

  void run_frame(Frame frame, size_t frames) {
    Schedule schedule{.deadline = job_.time_limit.value_or(kInfinity),
                      .save_interval = job_.checkpoint_interval,
                      .interrupted = InterruptGuard::interrupted};
    const bool is_flame = frame.scene.flame.has_value();
    std::optional<Film> resumed = job_.resume && !is_flame ? resumed_film(frame) : std::nullopt;
    Film film = resumed ? std::move(*resumed) : Film(frame.layout);
    stats_.read += phase_.lap();

    driver_.prepare(frame.scene, frame.layout, memory_);
    if (job_.count_leaves && driver_.world()) {
      double leaves = 0;
      for (const auto& model : compiled_of(*driver_.world()).models) leaves += model->leaf_count();
      stats_.leaves = std::max(stats_.leaves, leaves);
    }
    stats_.build += phase_.lap();

    reporter_.status(announcement(frame, frames));
    if (frame.scene.image.caustics == Caustics::kFromCameraOnly)
      reporter_.note(frame.checkpoint.string() +
                     " was begun by a release with no caustics, and goes on without them");
    if (resumed)
      reporter_.status(
          fmt::format("resuming {} at {} samples", frame.checkpoint.string(), sample_counts(film).most));
    if (!frame.checkpoint.empty()) {
      if (is_flame) reporter_.status("a flat flame keeps no checkpoint");
      schedule.save = [&] { write_checkpoint(frame.checkpoint, film, fingerprint(frame.scene)); };
    }
    // A flame has nothing to save, so a signal ends the program at once.
    const InterruptGuard guard(is_flame ? InterruptGuard::Response::kExit
                                        : InterruptGuard::Response::kRemember);
    const Outcome outcome = driver_.render(film, schedule);
    stats_.samples += outcome.traced;
    stats_.denoise += outcome.denoise_seconds;
    stats_.render += phase_.lap() - outcome.denoise_seconds;
    finish(frame, film, outcome);
    stats_.write += phase_.lap();
    if (InterruptGuard::interrupted() && frames > 1) throw std::runtime_error("interrupted");
  }

  void finish(const Frame& frame, const Film& film, const Outcome& outcome) {
    const bool interrupted = outcome.ending == Ending::kInterrupted;
    // Only a render that can be resumed may put half an image in the place of a whole one.
    if (interrupted && frame.checkpoint.empty()) {
      throw std::runtime_error(
          frame.movie_frame.empty()
              ? "interrupted, and the image was not written; --checkpoint would keep the work"
              : "interrupted; the same command goes on from this frame");
    }
    Record record = record_for(frame.scene);
    record.samples = outcome.samples;
    record.complete = outcome.ending == Ending::kFinished;
    std::vector<std::filesystem::path> outputs = frame.outputs;
    if (!frame.movie_frame.empty() && !interrupted) outputs.push_back(frame.movie_frame);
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
  Driver driver_{reporter_};
  std::set<int> reused_;  // the frames that an earlier run finished
  Stopwatch phase_;
  JobStats stats_;
};

}  // namespace

JobStats run_job(const Job& job, Reporter& reporter) { return JobRunner(job, reporter).run(); }

}  // namespace frond
