#include "renderer/tools/slurm/slurm_render.h"

#include <fmt/core.h>

#include "renderer/platform/process.h"
#include "renderer/tools/slurm/arguments.h"
#include "scene/compile/compile.h"

namespace frond {
namespace {

std::string render_line(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), this_program());
  return shell_words(arguments);
}

// Shell code for a file in the batch's folder; `name` is not quoted.
std::string work_file(const SlurmBatch& batch, const std::string& name) {
  return shell_words({path_argument(batch.folder)}) + "/" + name;
}

std::string resume_options(const Job& job, const std::string& checkpoint) {
  return fmt::format(" --checkpoint {} --checkpoint-interval {:f} --resume", checkpoint,
                     job.checkpoint_interval);
}

void write_shard_scripts(SlurmBatch& batch, Job job, const JobPlan& plan, std::optional<int> threads) {
  if (job.time_limit) {
    throw InputError(
        "--time-limit would leave the shards of --slurm unequal; use --spp, or --sbatch=--time=...");
  }
  job.outputs.clear();
  const std::string shard = work_file(batch, fmt::format("shard-$SLURM_ARRAY_TASK_ID-of-{}", batch.tasks));
  batch.task = fmt::format(R"(exec {}{} --shard "$SLURM_ARRAY_TASK_ID/{}" -o {}.exr{})",
                           render_line(job_arguments(job)), threads_in_task(threads), batch.tasks, shard,
                           resume_options(job, shard + ".checkpoint"));

  std::vector<std::string> merge{"merge"};
  for (const auto& output : plan.frames.front().outputs) merge.push_back("--output=" + output.string());
  const std::string shards = work_file(batch, fmt::format("shard-*-of-{}", batch.tasks));
  batch.finish = fmt::format("{0}{2} {1}.exr\nrm -f {1}.exr {1}.checkpoint", render_line(merge), shards,
                             threads_in_task(threads));
}

void write_sweep_scripts(SlurmBatch& batch, const Job& job, const JobPlan& plan, std::optional<int> threads) {
  const std::string line = render_line(job_arguments(job));
  batch.task =
      fmt::format("for frame in $(seq \"$SLURM_ARRAY_TASK_ID\" {} {}); do\n  {}{} --frame \"$frame\"{}\ndone",
                  batch.tasks, plan.frames.size(), line, threads_in_task(threads),
                  resume_options(job, work_file(batch, "frame.checkpoint")));
  // For a movie, the same command finds every frame done, and only encodes them.
  batch.finish =
      fmt::format("{}{}{}\nrm -f {}", line, threads_in_task(threads),
                  plan.movie.files.empty() ? " --sheet-only" : "", work_file(batch, "frame-*.checkpoint"));
}

}  // namespace

SlurmJobs submit_job(const Job& job, std::optional<int> threads, const SlurmRequest& request,
                     Reporter& reporter) {
  if (job.shard || job.frame || job.resume || !job.checkpoint.empty()) {
    throw InputError("--slurm sets --shard, --frame, --checkpoint and --resume itself");
  }
  const JobPlan plan = plan_job(job);
  Reporter silent;  // the jobs repeat the notes in their logs
  check_plan(plan, silent);
  PlacedScene placed;  // better refused now than in the queue
  for (const Frame& frame : plan.frames) placed = place_scene(frame.scene, kInfinity, placed);

  const Frame& first = plan.frames.front();
  const bool is_sweep = first.number > 0;
  const std::filesystem::path result = !plan.movie.files.empty() ? plan.movie.files.front()
                                       : is_sweep                ? plan.sheet
                                                                 : first.outputs.front();
  SlurmBatch batch{.name = "frond-" + result.stem().string(),
                   .folder = fmt::format("{}.slurm-{}", result.string(), digest_of(plan).substr(0, 8)),
                   .tasks = std::min(request.tasks, is_sweep ? static_cast<int>(plan.frames.size())
                                                             : tile_count(first.layout))};
  batch.tasks = tasks_within_array_limit(batch.tasks, reporter);
  if (is_sweep) {
    write_sweep_scripts(batch, job, plan, threads);
  } else {
    write_shard_scripts(batch, job, plan, threads);
  }
  const bool is_new = std::filesystem::create_directory(batch.folder);
  try {
    return submit_batch(batch, request.options);
  } catch (const std::exception&) {
    std::error_code not_empty;
    if (is_new) std::filesystem::remove(batch.folder, not_empty);
    throw;
  }
}

}  // namespace frond
