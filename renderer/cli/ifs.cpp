// `render ifs list`, `render ifs export` and `render ifs sheet`
#include <fmt/format.h>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/driver/output_json.h"
#include "renderer/tools/job/sheets.h"
#include "scene/fractal/affine/convergence.h"
#include "scene/fractal/ifs/moves.h"

namespace frond {
namespace {

struct IfsRequest {
  SceneInput input;
  std::filesystem::path output;
  RunOptions run;
  bool json = false;
};

struct Verdict {
  std::optional<std::string> problem;  // why it cannot be drawn
  std::optional<std::string> note;
};

Verdict verdict_on(const LSystem& system) {
  try {
    const Attractor attractor = analyse(system);
    if (attractor.derivation->solids() == 0)
      return {.problem = "it draws nothing: it never comes to an F or a D"};
    if (attractor.notes.empty()) return {};
    return {.note = fmt::to_string(fmt::join(attractor.notes, "; "))};
  } catch (const InputError& error) {
    return {.problem = error.cause()};
  }
}

Verdict verdict_on(const NamedFractal& entry) {
  if (entry.problem)
    return {.problem = fmt::format("line {}: {}", entry.problem->place().line, entry.problem->cause())};
  if (const auto* solid = std::get_if<SolidFlame>(&entry.fractal); solid && !solid->flame.notes.empty())
    return {.note = fmt::to_string(fmt::join(solid->flame.notes, "; "))};
  if (const auto* system = std::get_if<LSystem>(&entry.fractal)) return verdict_on(*system);
  if (!entry.fractal.traits().is_affine) return {};
  const Convergence found = convergence(entry.fractal.code());
  if (found.contracts == Contracts::kNever) return {.problem = found.problem};
  if (found.contracts == Contracts::kOnAverage) return {.note = "by random iteration only: " + found.problem};
  return {};
}

int list_codes(const IfsRequest& request) {
  const std::vector<NamedFractal> entries = entries_of(request.input.file);
  size_t width = 0;
  for (const NamedFractal& entry : entries) width = std::max(width, std::min<size_t>(entry.name.size(), 32));
  OutputJson json = OutputJson::array();
  for (const NamedFractal& entry : entries) {
    const auto [problem, note] = verdict_on(entry);
    const auto* const system = std::get_if<LSystem>(&entry.fractal);
    const size_t maps = system ? system->productions.size() : entry.fractal.code().maps.size();
    if (request.json) {
      json.push_back({{"name", entry.name},
                      {"maps", maps},
                      {"ok", !problem},
                      {"problem", value_or_null(problem)},
                      {"note", value_or_null(note)}});
    } else {
      const char* space = maps == 0 ? "" : entry.fractal.code().planar ? "2-D" : "3-D";
      print_output(fmt::format("{:{}} {:4} {}  {:3}  {}\n", entry.name, width, maps,
                               system ? "rules" : "maps", space,
                               problem ? "problem: " + *problem
                               : note  ? "ok, " + *note
                                       : "ok"));
    }
  }
  if (request.json) print_output(json_text(json));
  return 0;
}

Code exported_code(const Object& object, size_t index, Reporter& reporter) {
  const GeometrySpec& spec = object.spec;
  require_plain_maps(object.fractal.code(), object.place);
  const auto leave_out = [&](bool present, const char* what) {
    if (present) reporter.note(fmt::format("objects.{}: an .ifs file cannot hold its {}", index, what));
  };
  leave_out(!object.fractal.code().rules.empty(), "rules");
  leave_out(!spec.condensation.empty(), "condensation");
  leave_out(spec.vary.has_value(), "vary or droop");
  leave_out(spec.foliage.has_value(), "foliage");
  leave_out(spec.scatter.has_value(), "scatter");
  Code code = conjugate(object.fractal.code(), spec.transform);
  if (code.name.empty()) code.name = fmt::format("object-{}", index);
  return code;
}

int export_codes(const IfsRequest& request) {
  const Scene scene = with_flame_as_object(load_input(request.input));
  if (!request.output.empty()) check_outputs({request.output}, files_read_by(scene));
  Console console(false);
  std::vector<Code> codes;
  codes.reserve(scene.objects.size());
  for (size_t i = 0; i < scene.objects.size(); ++i) {
    if (const Fractal& fractal = scene.objects[i].fractal; fractal.code().maps.empty()) {
      console.note(fmt::format("objects.{}: {} has no code, so it is left out", i, fractal.traits().noun));
    } else {
      codes.push_back(exported_code(scene.objects[i], i, console));
    }
  }
  save_or_print(request.output, format_ifs(codes));
  return 0;
}

int draw_codes(const IfsRequest& request) {
  const std::string stem = request.input.file.empty() ? "built-in" : request.input.file.stem().string();
  Console console(request.run.quiet);
  write_code_sheet(request.input, request.output.empty() ? stem + "-sheet.png" : request.output.string(),
                   console);
  return 0;
}

void add_library_argument(CliCommand& command, SceneInput& input) {
  command.positional("FILE", "A Fractint .ifs or .l file, or a flame file (default: the built-in codes)",
                     store_path(input.file), CliCommand::Times::kAtMostOnce);
}

}  // namespace

void add_ifs_command(CliCommand& program) {
  const auto request = std::make_shared<IfsRequest>();
  CliCommand ifs = program.subcommand("ifs", "Work with Fractint and flame files: list, sheet, export");

  CliCommand list = ifs.subcommand("list", "List the entries of a file, and say which can be drawn");
  add_library_argument(list, request->input);
  list.flag("--json", "Print JSON", request->json);
  list.action([request] { return status_with_threads({}, [&] { return list_codes(*request); }); });

  CliCommand sheet = ifs.subcommand("sheet", "Draw every entry of a file on one contact sheet");
  add_library_argument(sheet, request->input);
  sheet.option("-o,--output", "FILE", "A .png or .jpg (default: STEM-sheet.png)",
               store_path(request->output));
  add_override_options(sheet, request->input.overrides);
  add_run_options(sheet, request->run);
  sheet.footer("The overrides apply to each picture on the sheet.");
  sheet.action(
      [request] { return status_with_threads(request->run.threads, [&] { return draw_codes(*request); }); });

  CliCommand exporter = ifs.subcommand("export", "Write a scene's codes, with their transforms folded in");
  exporter.option("-o,--output", "FILE", "The .ifs file (default: standard output)",
                  store_path(request->output));
  add_scene_argument(exporter, request->input);
  exporter.action([request] { return status_with_threads({}, [&] { return export_codes(*request); }); });
}

}  // namespace frond
