// A night has three steps: open_night, render_share and close_night. On one machine they follow each other;
// under Slurm each has its own process.
#include "renderer/tools/nightly/nightly.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <ctime>

#include "renderer/film/record.h"
#include "renderer/tools/nightly/attempt.h"
#include "renderer/tools/nightly/gallery.h"
#include "renderer/tools/nightly/markup.h"
#include "renderer/tools/nightly/scene_list.h"
#include "renderer/tools/nightly/verdict.h"
#include "renderer/tools/slurm/arguments.h"
#include "scene/base/error.h"
#include "scene/base/files.h"
#include "scene/base/hash.h"

namespace frond {
namespace {

namespace fs = std::filesystem;

using SceneFiles = std::map<std::string, fs::path>;

std::string time_stamp() { return fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))); }

NightReport planned_night(const NightlySettings& settings, const SceneFiles& files) {
  constexpr Limit kProgramBytes{"bytes in the program", 1 << 30};
  NightReport night{.started = time_stamp(),
                    .program_version = program_version(),
                    .build = fmt::format("{:016x}", hash_bytes(read_file(settings.program, kProgramBytes)))};
  for (const std::string& setting : settings.overrides) night.overrides.push_back(printable(setting));
  for (const auto& [name, file] : files) {
    night.scenes.push_back({.name = name,
                            .message = "not rendered: its task ended first; see the Slurm logs in"
                                       " the night's folder"});
  }
  return night;
}

bool is_same_work(const NightReport& a, const NightReport& b) {
  return a.build == b.build && a.overrides == b.overrides &&
         std::ranges::equal(a.scenes, b.scenes, {}, &SceneReport::name, &SceneReport::name);
}

// Failed scenes get another try, and so do those that were edited since.
void drop_stale_results(const NightlySettings& settings, const NightReport& night, const SceneFiles& files) {
  for (size_t i = 0; i < night.scenes.size(); ++i) {
    const fs::path folder = settings.gallery / scene_folder(night, i);
    const std::optional<SceneReport> result = saved_result(folder);
    if (result && (result->status == SceneStatus::kFailed ||
                   result->digest != present_digest(settings, files.at(night.scenes[i].name)))) {
      clear_scene_folder(folder);
    }
  }
}

SceneReport render_and_judge(const NightlySettings& settings, const std::string& name, const fs::path& file,
                             const fs::path& folder, const std::vector<NightReport>& history) {
  SceneReport scene = attempt_scene(settings, file, folder);
  scene.name = name;
  try {
    if (!scene.images.empty()) judge_scene(scene, settings.gallery, folder, history);
  } catch (const std::exception& error) {
    scene = {name,          SceneStatus::kFailed, printable(error.what()),
             scene.seconds, scene.cpu_seconds,    scene.peak_memory};
  }
  if (scene.status == SceneStatus::kFailed) clear_scene_folder(settings.gallery / folder);
  return scene;
}

// Goes on with an unfinished night that had the same scenes, overrides and program, or else plans a new one.
// The caller holds the lock. Throws if an unfinished night still has jobs in Slurm's queue.
NightReport open_night(const NightlySettings& settings, Reporter& reporter) {
  const SceneFiles files = list_scenes(settings.scenes);
  NightReport night = planned_night(settings, files);
  const std::optional<NightReport> earlier = unfinished_night(settings.gallery);
  if (earlier && any_in_queue(earlier->slurm_jobs)) {
    throw std::runtime_error(fmt::format("another nightly run is using {}: Slurm job {} has not ended",
                                         settings.gallery.string(), earlier->slurm_jobs.back()));
  }
  if (earlier && is_same_work(*earlier, night)) {
    reporter.note(fmt::format("going on with night {}, which was interrupted", earlier->number));
    night.number = earlier->number;
    night.started = earlier->started;
    drop_stale_results(settings, night, files);
  } else {
    if (earlier) {
      reporter.note(
          fmt::format("night {} was interrupted, and starts again: the scenes, the options or the "
                      "program have changed",
                      earlier->number));
      remove_night(settings.gallery, earlier->number);
    }
    night.number = next_night_number(settings.gallery);
  }
  save_plan(settings.gallery, night);
  return night;
}

// Renders and judges the scenes of the share that are not done yet. Shares may run at the same time.
void render_share(const NightlySettings& settings, const NightReport& night, const Shard& share,
                  Reporter& reporter) {
  const SceneFiles files = list_scenes(settings.scenes);
  Reporter silent;  // close_night names the damaged nights
  const std::vector<NightReport> history = finished_nights(settings.gallery, silent);
  for (auto i = static_cast<size_t>(share.index - 1); i < night.scenes.size();
       i += static_cast<size_t>(share.count)) {
    const fs::path folder = scene_folder(night, i);
    const std::optional<SceneReport> done = saved_result(settings.gallery / folder);
    if (done && done->status != SceneStatus::kFailed) continue;

    const std::string& name = night.scenes[i].name;
    const fs::path file = files.contains(name) ? files.at(name) : settings.scenes / (name + ".yaml");
    const SceneReport scene = render_and_judge(settings, name, file, folder, history);
    save_result(settings.gallery / folder, scene);
    for (const fs::path& checkpoint : scene_files(settings.gallery / folder, "checkpoint"))
      fs::remove(checkpoint);

    const std::string line =
        fmt::format("[{}/{}] {}: {}", i + 1, night.scenes.size(), name, name_of(scene.status));
    if (scene.status == SceneStatus::kFailed) {
      reporter.note(line + "\n" + scene.message);
    } else {
      reporter.status(fmt::format("{}, {:.1f} s", line, scene.seconds));
    }
  }
}

// Gathers the results and publishes them. A scene without one has failed. The caller holds the lock.
NightReport close_night(const NightlySettings& settings, NightReport night, Reporter& reporter) {
  std::vector<NightReport> nights = finished_nights(settings.gallery, reporter);
  for (size_t i = 0; i < night.scenes.size(); ++i) {
    const fs::path folder = scene_folder(night, i);
    SceneReport& scene = night.scenes[i];
    scene = saved_result(settings.gallery / folder).value_or(scene);
    if (scene.status == SceneStatus::kFailed) carry_last_good(scene, settings.gallery, folder, nights);
  }
  night.finished = time_stamp();
  nights.push_back(night);
  if (std::ssize(nights) > settings.keep) nights.erase(nights.begin(), nights.end() - settings.keep);
  publish_nights(settings.gallery, nights);
  reporter.status(fmt::format("night {}: {}; see {}", night.number, summary_of(night),
                              (settings.gallery / "index.html").string()));
  return night;
}

Descriptor lock_for_new_run(const NightlySettings& settings) {
  list_scenes(settings.scenes);  // a mistyped folder should leave no gallery behind
  return lock_gallery(settings.gallery, WhenBusy::kRefuse);
}

NightReport night_in_progress(const fs::path& gallery) {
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
