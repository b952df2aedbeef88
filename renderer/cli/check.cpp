// `render check`
#include <set>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/driver/driver.h"
#include "renderer/film/histogram/flame_picture.h"

namespace frond {
namespace {

struct CheckRequest {
  std::vector<std::filesystem::path> files;
  Job job;
  RunOptions run;
};

void check_job(const Job& job, Reporter& reporter) {
  const JobPlan plan = plan_job(job);
  std::vector<std::string> notes = plan.notes;
  std::set<std::filesystem::path> skies;
  bool denoises = false;
  PlacedScene placed;
  for (const Frame& frame : plan.frames) {
    denoises = denoises || frame.scene.image.denoise;
    placed = place_scene(frame.scene, kInfinity, placed);
    for (std::string& note : notes_on(placed)) notes.push_back(std::move(note));
    if (const auto& flame = frame.scene.flame) {
      flame_work(*flame, frame.scene.image);  // throws past the limit on points
      notes.insert(notes.end(), flame->notes.begin(), flame->notes.end());
    }
    if (frame.scene.sky && skies.insert(frame.scene.sky->image).second) read_sky_image(frame.scene, notes);
  }
  for (const std::string& note : std::set(notes.begin(), notes.end())) reporter.note(note);
  try {
    if (denoises) require_denoiser(reporter);
  } catch (const InputError& absent) {  // the scene is sound, and may be meant for another machine
    reporter.note(absent.what());
  }
}

int check_files(CheckRequest& request) {
  Console console(request.run.quiet);
  int status = 0;
  if (request.files.empty()) {  // then --name gives a built-in code
    check_job(request.job, console);
    console.status(request.job.input.entry + ": ok");
  }
  for (const std::filesystem::path& file : request.files) {
    request.job.input.file = file;
    try {
      check_job(request.job, console);
      console.status(file.string() + ": ok");
    } catch (const InputError& error) {
      status = report_error(error);
      // The cause may lie in an override, or in a file that this one reads.
      const auto& source = error.place().source;
      if (!source || source->name != file.string()) console.status(file.string() + ": failed");
    }
  }
  return status;
}

}  // namespace

void add_check_command(CliCommand& program) {
  const auto request = std::make_shared<CheckRequest>();
  CheckRequest& settings = *request;
  CliCommand command = program.subcommand("check", "Validate scenes without rendering them");
  command.positional("SCENE", "Scenes, Fractint files, scripts or flames", append_path(settings.files),
                     CliCommand::Times::kAtLeastOnce);
  add_scene_options(command, settings.job.input);
  command.required_unless("SCENE", "--name");
  add_sweep_option(command, settings.job.sweep);
  add_run_options(command, settings.run);
  command.action(
      [request] { return status_with_threads(request->run.threads, [&] { return check_files(*request); }); });
}

}  // namespace frond
