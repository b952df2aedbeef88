// `render SCENE`, the command with no name.
#include <fmt/core.h>

#include <cstdio>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/cli/slurm_options.h"
#include "renderer/platform/memory.h"
#include "renderer/tools/job/run.h"
#include "renderer/tools/job/sheets.h"
#include "renderer/tools/slurm/slurm_render.h"
#include "scene/base/limits.h"
#include "scene/base/number.h"

namespace frond {
namespace {

struct RenderRequest {
  Job job;
  RunOptions run;
  SlurmRequest slurm;
  bool stats = false;
  bool sheet_only = false;
  bool interval_given = false;
};

void print_stats(const JobStats& stats) {
  fmt::print(stderr,
             "read         {:.3f} s\nbuild        {:.3f} s\nrender       {:.3f} s\nwrite        {:.3f} s\n"
             "samples      {:.0f} ({:.3g} million a second)\nleaves       {:.15g}\npeak memory  {}\n",
             stats.read, stats.build, stats.render, stats.write, stats.samples,
             stats.samples / stats.render / 1e6, stats.leaves, format_bytes(peak_memory()));
  if (stats.denoise > 0) fmt::print(stderr, "denoise      {:.3f} s\n", stats.denoise);
}

int render_here(const RenderRequest& request) {
  Console console(request.run.quiet);
  if (request.sheet_only) {
    write_sweep_sheet(plan_job(request.job), console);
    return 0;
  }
  console.start_building();
  const JobStats stats = run_job(request.job, console);
  if (request.stats) print_stats(stats);
  return 0;
}

int render_on_slurm(const RenderRequest& request) {
  if (request.stats || request.sheet_only)
    throw InputError("--stats and --sheet-only do not go with --slurm");
  Console console(request.run.quiet);
  report_submission(submit_job(request.job, request.run.threads, request.slurm, console), console);
  return 0;
}

int run_render_request(RenderRequest& request) {
  Job& job = request.job;
  if (job.input.file.empty() && job.input.entry.empty()) {
    throw InputError("expected a scene or an .ifs file\nRun 'render --help' for the usage.");
  }
  if (wants_slurm(request.slurm)) return render_on_slurm(request);
  if (request.interval_given && job.checkpoint.empty()) {
    throw InputError("--checkpoint-interval needs --checkpoint FILE");
  }
  job.count_leaves = request.stats;
  return status_with_threads(request.run.threads, [&] { return render_here(request); });
}

void add_sweep_options(CliCommand& program, RenderRequest& request) {
  Job& job = request.job;
  program.heading("Sweeps and films");
  add_sweep_option(program, job.sweep);
  program.option(
      "--turntable", "FRAMES", "Turn the camera once about the vertical",
      [&job](const std::string& text) { job.turntable = limited_argument(text, 1, limits::kSweep); });
  program.option("--fps", "N", "Frames a second of a film (default: the animation's, or 25)",
                 [&job](const std::string& text) {
                   job.fps = parse_number(text);
                   if (!(job.fps >= 0.1 && job.fps <= 240))
                     throw InputError("expected a number from 0.1 to 240");
                 });
  program.option("--frame", "N", "Render only the Nth frame, or value of the sweep",
                 [&job](const std::string& text) {
                   job.frame = whole_number_argument(text, 1, static_cast<int>(limits::kFrames.most));
                 });
  program.flag("--poster", "Render an animation's middle frame alone, as a still", job.poster);
  program.flag("--sheet-only", "Make the contact sheet from the finished images", request.sheet_only);
}

void add_long_render_options(CliCommand& program, RenderRequest& request) {
  Job& job = request.job;
  program.heading("Long renders");
  program.option("--time-limit", "TIME", "Stop early with an evenly sampled image: 90s, 5m, 1h30m",
                 [&job](const std::string& text) { job.time_limit = duration_argument(text); });
  program.option("--checkpoint", "FILE", "Save the work at intervals, and when interrupted",
                 store_path(job.checkpoint));
  program.option("--checkpoint-interval", "TIME", "The time between saves (default: 60s)",
                 [&request](const std::string& text) {
                   request.job.checkpoint_interval = duration_argument(text);
                   request.interval_given = true;
                 });
  program.flag("--resume", "Go on from the checkpoint, if there is one yet", job.resume);
  program.option("--crop", "X,Y,W,H", "Render only these pixels, from the top left",
                 [&job](const std::string& text) { job.crop = crop_argument(text); });
  program.option("--shard", "I/N", "Render the Ith of N equal shares, for 'render merge'",
                 [&job](const std::string& text) { job.shard = shard_argument(text); });
}

}  // namespace

void add_render_options(CliCommand& program) {
  const auto request = std::make_shared<RenderRequest>();
  Job& job = request->job;
  program.positional("SCENE", "A scene (.yaml), a Fractint file (.ifs, .l), a script (.es) or a flame",
                     store_path(job.input.file), CliCommand::Times::kAtMostOnce);
  program.option("-o,--output", "FILE",
                 "An .exr, .png or .jpg, or a film: .mp4, .webm or .gif;\nrepeatable (default: the scene's "
                 "output,\nelse STEM.exr and STEM.png)",
                 append_path(job.outputs), CliCommand::Times::kAny);
  add_scene_options(program, job.input);
  add_run_options(program, request->run);
  program.flag("--stats", "Print times, speed, leaves and peak memory", request->stats);
  add_sweep_options(program, *request);
  add_long_render_options(program, *request);
  add_slurm_options(program, request->slurm);
  program.action([request] { return run_render_request(*request); });
}

}  // namespace frond
