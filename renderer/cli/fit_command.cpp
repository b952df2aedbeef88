// `render fit`
#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/tools/fit/fitting.h"

namespace frond {

void add_fit_command(CliCommand& program) {
  constexpr int kMostWhole = std::numeric_limits<int>::max();
  struct Settings {
    FitJob job;
    RunOptions run;
  };
  const auto settings = std::make_shared<Settings>();
  FitJob& job = settings->job;
  CliCommand command = program.subcommand("fit", "Find a code whose attractor is the shape in a picture");
  command.positional("PICTURE", "A silhouette, dark on light or the reverse, or with alpha",
                     store_path(job.picture));
  command.option("-o,--output", "FILE",
                 "The scene; a comparison goes beside it, as STEM-fit.png. An old FILE is kept as FILE.bak",
                 store_path(job.scene), CliCommand::Times::kOnce);
  command.flag("--invert", "Fit the background: for a shape that fills the picture's edges", job.invert);
  command.option("--maps", "N", "How many maps (default: as many as are worth it)",
                 [&job](const std::string& text) { job.maps = limited_argument(text, 1, limits::kFitMaps); });
  command.option("--time-limit", "TIME", "Stop with the best so far (default: 60s)",
                 [&job](const std::string& text) { job.time_limit = duration_argument(text); });
  command.option(
      "--rounds", "N", "Stop after this much work, which repeats exactly",
      [&job](const std::string& text) { job.rounds = whole_number_argument(text, 1, kMostWhole); });
  command.option("--seed", "N", "Another seed gives another search", [&job](const std::string& text) {
    job.seed = static_cast<std::uint64_t>(whole_number_argument(text, 0, kMostWhole));
  });
  add_run_options(command, settings->run);
  command.action([settings] {
    return status_with_threads(settings->run.threads, [&] {
      Console console(settings->run.quiet);
      run_fit(settings->job, console);
      return 0;
    });
  });
}

}  // namespace frond
