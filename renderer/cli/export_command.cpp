// `render export`
#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/driver/animation.h"
#include "renderer/tools/export/export.h"
#include "scene/base/number.h"
#include "scene/base/text.h"

namespace frond {

void add_export_command(CliCommand& program) {
  struct Settings {
    SceneInput input;
    ExportRequest request;
    RunOptions run;
  };
  const auto settings = std::make_shared<Settings>();
  ExportRequest& request = settings->request;
  CliCommand command =
      program.subcommand("export", "Write a scene's objects as a mesh, instances, spheres or points");
  command.option("-o,--output", "FILE",
                 "A closed surface (.stl, .obj, .ply, .3mf), instances (.glb) or spheres (.csv)",
                 store_path(request.file), CliCommand::Times::kOnce);
  command.option("--cells", "N", "The grid's cells along a surface's longest side (default: 256)",
                 [&request](const std::string& text) {
                   request.cells = limited_argument(text, 2, limits::kExportCells);
                 });
  command.option(
      "--points", "N", "Write so many points of the attractor to a .ply",
      [&request](const std::string& text) { request.points = limited_argument(text, 1, limits::kPoints); });
  command.option("--up", "y|z", "The file's vertical axis (default: z for .3mf, and y for the rest)",
                 [&request](const std::string& text) { request.up = up_axis_named(text); });
  command.option("--size", "N", "Scale the longest side to N, which a slicer reads as millimetres",
                 [&request](const std::string& text) {
                   request.size = parse_number(text);
                   if (!request.size)
                     throw InputError("expected a number with no unit, found " + quoted_text(text) +
                                      number_advice(text));
                 });
  add_scene_argument(command, settings->input);
  add_run_options(command, settings->run);
  command.action([settings] {
    return status_with_threads(settings->run.threads, [&] {
      Console console(settings->run.quiet);
      console.start_building();
      const Scene scene = load_still(settings->input);
      check_outputs({settings->request.file}, files_read_by(scene));
      const ExportReport report = export_scene(scene, settings->request);
      for (const std::string& note : report.notes) console.note(note);
      console.status("wrote " + settings->request.file.string() + ": " + report.summary);
      return 0;
    });
  });
}

}  // namespace frond
