#include <algorithm>
#include <cmath>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/cli/slurm_options.h"
#include "renderer/driver/driver.h"
#include "renderer/image/oiio_module.h"
#include "renderer/platform/process.h"
#include "renderer/tools/nightly/nightly.h"
#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {
namespace {

struct NightlyOptions {
  NightlySettings settings;
  RunOptions run;
  SlurmRequest slurm;
  std::optional<Shard> task;
  bool publish = false;
};

// In bytes. A bare number is refused: Slurm would read it as megabytes, and ulimit as kilobytes.
double memory_argument(const std::string& text) {
  const std::string lower = lowercase(trimmed(text));
  const size_t at = std::min(lower.find_first_of("kmgt"), lower.size());
  const std::optional<double> amount = parse_number(trimmed(std::string_view(lower).substr(0, at)));
  const std::string unit = lower.substr(at);
  if (!amount || *amount <= 0 || unit.empty() ||
      (unit.size() > 1 && unit.substr(1) != "b" && unit.substr(1) != "ib")) {
    throw InputError("expected a size such as 500M or 4G");
  }
  return *amount * std::pow(unit.ends_with("ib") ? 1024 : 1000, std::string_view("kmgt").find(unit[0]) + 1);
}

int run_nightly_command(NightlyOptions& options) {
  NightlySettings& settings = options.settings;
  settings.program = this_program();
  settings.threads = options.run.threads;
  const bool submits = wants_slurm(options.slurm);
  if (int{submits} + int{options.task.has_value()} + int{options.publish} > 1) {
    throw InputError("give only one of --slurm, --task and --publish");
  }
  oiio_module();  // or every scene would be rendered, and then fail to be compared
  Console console(options.run.quiet);
  if (!options.publish && std::ranges::count(settings.overrides, kDenoiseOverride) > 0)
    require_denoiser(console);
  if (submits) {
    report_submission(submit_nightly(settings, options.slurm, console), console);
    return 0;
  }
  if (options.task) {
    run_nightly_task(settings, *options.task, console);
    return 0;
  }
  const NightReport night =
      options.publish ? publish_nightly(settings, console) : run_nightly(settings, console);
  return count_of(night, SceneStatus::kFailed) > 0 ? 1 : 0;
}

}  // namespace

void add_nightly_command(CliCommand& program) {
  constexpr int kMostNights = 10'000;
  const auto options = std::make_shared<NightlyOptions>();
  NightlySettings& settings = options->settings;
  CliCommand command =
      program.subcommand("nightly", "Render a folder of scenes into a gallery that shows what changed");
  command.positional("FOLDER", "The scenes: every .yaml and .yml file at or under it",
                     store_path(settings.scenes));
  command.option("--out", "GALLERY", "The folder for index.html, report.json, junit.xml and the images",
                 store_path(settings.gallery), CliCommand::Times::kOnce);
  command.option("--keep", "N", "Keep the last N nights (default 14)", [&settings](const std::string& n) {
    settings.keep = whole_number_argument(n, 1, kMostNights);
  });
  command.option("--timeout", "TIME", "Fail a scene that takes longer, such as 90s or 10m (default 1h)",
                 [&settings](const std::string& time) { settings.timeout = duration_argument(time); });
  command.option("--memory-limit", "SIZE", "Fail a scene that takes more, such as 4G (default: 90% of all)",
                 [&settings](const std::string& size) { settings.memory_limit = memory_argument(size); });
  add_override_options(command, settings.overrides);
  add_run_options(command, options->run);
  add_slurm_options(command, options->slurm);
  command.heading("The steps that --slurm submits");
  command.option("--task", "I/N", "Render this share of the night in progress",
                 [options](const std::string& share) { options->task = shard_argument(share); });
  command.flag("--publish", "Finish the night in progress; a scene with no result has failed",
               options->publish);
  command.action([options] {
    return status_with_threads(options->run.threads, [&] { return run_nightly_command(*options); });
  });
}

}  // namespace frond
