#include <csignal>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/film/record.h"

namespace frond {

int run_command_line(const std::vector<std::string>& arguments) {
  // A write past the limit on file size must fail with a message, as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    CliCommand program("render", "Frond: a path tracer for fractals.",
                       std::string("Frond ") + program_version());
    add_new_command(program);
    add_check_command(program);
    add_view_command(program);
    add_info_command(program);
    add_export_command(program);
    add_fit_command(program);
    add_mutate_command(program);
    add_ifs_command(program);
    add_merge_command(program);
    add_nightly_command(program);
    add_schema_command(program);
    add_render_options(program);
    program.footer(
        "Examples:\n"
        "  render new -o first.yaml && render first.yaml\n"
        "  render --name fern -o fern.png\n"
        "  render scene.yaml --spp 256 --sweep camera.orbit=0:300:6\n\n"
        "Exit status: 0 done, 1 failed while running, 2 bad input or usage.\n"
        "'render COMMAND --help' describes a command.");
    return program.run(arguments);
  } catch (const std::exception& error) {
    return report_error(error);
  }
}

}  // namespace frond
