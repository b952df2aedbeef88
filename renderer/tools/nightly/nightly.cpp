#include "renderer/tools/nightly/nightly.h"

#include <fmt/core.h>

#include "renderer/tools/nightly/gallery.h"
#include "renderer/tools/nightly/night.h"
#include "renderer/tools/nightly/scene_list.h"
#include "renderer/tools/slurm/arguments.h"
#include "scene/base/error.h"

namespace frond {
namespace {

Descriptor lock_for_new_run(const NightlySettings& settings) {
  list_scenes(settings.scenes);  // a mistyped folder should leave no gallery behind
  return lock_gallery(settings.gallery, WhenBusy::kRefuse);
}

NightReport night_in_progress(const std::filesystem::path& gallery) {
  const std::optional<NightReport> night = is_gallery(gallery) ? unfinished_night(gallery) : std::nullopt;
  if (!night) throw InputError("no night is in progress in " + gallery.string());
  return *night;
}

std::string nightly_line(const NightlySettings& settings) {
  std::vector<std::string> words{settings.program,
                                 "nightly",
                                 path_argument(settings.scenes),
                                 "--out=" + settings.gallery.string(),
                                 fmt::format("--keep={}", settings.keep),
                                 fmt::format("--timeout={:f}", settings.timeout)};
  if (settings.memory_limit)
    words.push_back(fmt::format("--memory-limit={:f}M", *settings.memory_limit / 1e6));
  for (const std::string& setting : settings.overrides) words.push_back("--set=" + setting);
  return "exec " + shell_words(words) + threads_in_task(settings.threads);
}

}  // namespace

NightReport run_nightly(const NightlySettings& settings, Reporter& reporter) {
  const Descriptor lock = lock_for_new_run(settings);
  const NightReport night = open_night(settings, reporter);
  render_share(settings, night, Shard{}, reporter);
  return close_night(settings, night, reporter);
}

SlurmJobs submit_nightly(const NightlySettings& settings, const SlurmRequest& request, Reporter& reporter) {
  const Descriptor lock = lock_for_new_run(settings);
  NightReport night = open_night(settings, reporter);
  const int tasks =
      tasks_within_array_limit(std::min(request.tasks, static_cast<int>(night.scenes.size())), reporter);
  const std::string line = nightly_line(settings);
  SlurmJobs jobs = submit_batch({.name = "frond-nightly",
                                 .folder = settings.gallery / night_folder(night.number),
                                 .tasks = tasks,
                                 .task = fmt::format("{} --task \"$SLURM_ARRAY_TASK_ID/{}\"", line, tasks),
                                 .finish = line + " --publish",
                                 .finish_after_failure = true},
                                request.options);
  // No process is left to hold the lock, so a second run looks for these jobs in the queue.
  night.slurm_jobs = {jobs.array, jobs.finish};
  save_plan(settings.gallery, night);
  return jobs;
}

void run_nightly_task(const NightlySettings& settings, const Shard& share, Reporter& reporter) {
  render_share(settings, night_in_progress(settings.gallery), share, reporter);
}

NightReport publish_nightly(const NightlySettings& settings, Reporter& reporter) {
  night_in_progress(settings.gallery);  // throws before the lock could create an empty gallery
  const Descriptor lock = lock_gallery(settings.gallery, WhenBusy::kWait);
  return close_night(settings, night_in_progress(settings.gallery), reporter);
}

}  // namespace frond
