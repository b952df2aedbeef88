#include <tbb/task_arena.h>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/tools/viewer/viewer.h"

namespace frond {

void add_view_command(CliCommand& program) {
  struct Settings {
    SceneInput input;
    RunOptions run;
  };
  const auto settings = std::make_shared<Settings>();
  CliCommand command = program.subcommand("view", "Show a scene in a window, and reload it when it is saved");
  add_scene_argument(command, settings->input);
  add_run_options(command, settings->run);
  command.footer(
      "In the window:\n"
      "  Left, Right   turn the lights; with Shift, in small steps\n"
      "  Up, Down      raise and lower them\n"
      "  drag          orbit the camera\n"
      "  wheel, +, -   zoom\n"
      "  . and ,       step an animation by a frame; Page Down and Page Up, by a second\n"
      "  R             go back to the camera and the lights of the file\n"
      "  S             save STEM-view-001.png and .exr, and print the camera and the lights as YAML\n"
      "  Q, Esc        quit");
  command.action([settings] {
    Console console(settings->run.quiet);
    with_threads(settings->run.threads,
                 [&] { view_scene(settings->input, tbb::this_task_arena::max_concurrency(), console); });
    return 0;
  });
}

}  // namespace frond
