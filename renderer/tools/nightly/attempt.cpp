#include "renderer/tools/nightly/attempt.h"

#include <fmt/core.h>

#include <csignal>
#include <cstring>

#include "renderer/platform/interrupt.h"
#include "renderer/platform/memory.h"
#include "renderer/platform/process.h"
#include "renderer/tools/nightly/gallery.h"
#include "renderer/tools/nightly/markup.h"
#include "renderer/tools/slurm/arguments.h"
#include "scene/base/text.h"

namespace frond {
namespace {

namespace fs = std::filesystem;

constexpr size_t kLongestMessage = 4000;
constexpr double kDefaultMemoryShare = 0.9;

// The job for one scene. Its outputs replace the scene's own, so nothing is written outside the gallery.
Job job_in(const NightlySettings& settings, const fs::path& file, const fs::path& folder) {
  return {.input = {.file = file, .overrides = settings.overrides},
          .outputs = {folder / "image.exr", folder / "image.png"},
          .poster = true,
          .checkpoint = folder / "checkpoint",
          .resume = true};
}

Finished run_child(const NightlySettings& settings, const Job& job, const ProcessLimits& limits) {
  std::vector<std::string> arguments = job_arguments(job, settings.threads);
  arguments.insert(arguments.begin(), settings.program);
  arguments.emplace_back("-q");

  const InterruptGuard guard(InterruptGuard::Response::kRemember);
  Process child({arguments});
  bool told = false;
  Finished done = child.wait(limits, [&] {
    if (InterruptGuard::interrupted() && !std::exchange(told, true)) child.send(SIGTERM);
  });
  if (InterruptGuard::interrupted()) throw std::runtime_error("interrupted; the next run goes on from here");
  return done;
}

// Why the child failed; empty if its stderr already says.
std::string cause_of_death(const Finished& done, const ProcessLimits& limits) {
  if (done.overrun == Overrun::kTime)
    return fmt::format("stopped at the --timeout of {:g} s\n", limits.seconds);
  if (done.overrun == Overrun::kMemory) {
    return fmt::format("stopped at the --memory-limit of {}\n", format_bytes(limits.memory));
  }
  if (done.signal != 0)
    return fmt::format("crashed with signal {} ({})\n", done.signal, strsignal(done.signal));
  return done.status != 0 && done.err.empty() ? fmt::format("ended with exit status {}", done.status) : "";
}

std::string message_of(const Finished& done, const ProcessLimits& limits) {
  std::string words = done.err;
  if (words.size() > kLongestMessage)
    words.replace(kLongestMessage / 2, words.size() - kLongestMessage, "\n...\n");
  return printable(trimmed(cause_of_death(done, limits) + words));
}

}  // namespace

SceneReport attempt_scene(const NightlySettings& settings, const fs::path& file, const fs::path& folder) {
  const fs::path place = settings.gallery / folder;
  fs::create_directories(place);
  const Job job = job_in(settings, file, place);
  const ProcessLimits limits{settings.timeout,
                             settings.memory_limit.value_or(kDefaultMemoryShare * available_memory())};

  bool resumed = !scene_files(place, "checkpoint").empty();
  if (!resumed) clear_scene_folder(place);
  Finished done = run_child(settings, job, limits);
  if (resumed && done.status == 2) {  // the scene may have been edited since the checkpoint
    resumed = false;
    clear_scene_folder(place);
    done = run_child(settings, job, limits);
  }
  SceneReport scene{.message = message_of(done, limits),
                    .seconds = done.seconds,
                    .cpu_seconds = done.cpu_seconds,
                    .peak_memory = done.peak_memory,
                    .resumed = resumed};
  if (done.status != 0) return scene;

  // The child survived the scene, so this process can safely read it too.
  try {
    const JobPlan plan = plan_job(job_in(settings, file, folder));
    for (const Frame& frame : plan.frames) {
      scene.images.push_back({printable(frame.label), frame.outputs[0], frame.outputs[1]});
    }
    scene.sheet = plan.sheet;
    scene.digest = digest_of(plan);
  } catch (const InputError& edited) {
    scene.message = printable(edited.what());
  }
  return scene;
}

std::string present_digest(const NightlySettings& settings, const fs::path& file) {
  try {
    return digest_of(plan_job(job_in(settings, file, {})));
  } catch (const InputError&) {
    return "";
  }
}

}  // namespace frond
