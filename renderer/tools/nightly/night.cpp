#include "renderer/tools/nightly/night.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "renderer/film/record.h"
#include "renderer/tools/nightly/attempt.h"
#include "renderer/tools/nightly/gallery.h"
#include "renderer/tools/nightly/markup.h"
#include "renderer/tools/nightly/scene_list.h"
#include "renderer/tools/nightly/verdict.h"
#include "renderer/tools/slurm/slurm.h"
#include "scene/base/files.h"
#include "scene/base/hash.h"

namespace frond {
namespace {

namespace fs = std::filesystem;

using SceneFiles = std::map<std::string, fs::path>;

std::string time_stamp() {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&now, &utc))};
}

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
         std::equal(a.scenes.begin(), a.scenes.end(), b.scenes.begin(), b.scenes.end(),
                    [](const SceneReport& x, const SceneReport& y) { return x.name == y.name; });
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

}  // namespace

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

}  // namespace frond
