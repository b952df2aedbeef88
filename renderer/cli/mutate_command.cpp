// `render mutate`
#include <fmt/core.h>

#include "renderer/cli/commands.h"
#include "renderer/cli/console.h"
#include "renderer/cli/options.h"
#include "renderer/driver/driver.h"
#include "renderer/image/image_file.h"
#include "renderer/image/lettering.h"
#include "renderer/image/sheet.h"
#include "renderer/platform/atomic_file.h"
#include "scene/base/hash.h"
#include "scene/base/number.h"
#include "scene/base/text.h"
#include "scene/yaml/load.h"
#include "scene/yaml/mutate.h"

namespace frond {
namespace {

struct MutateRequest {
  SceneInput input;
  std::filesystem::path folder;
  int count = 12;
  double amount = 0.25;
  int seed = 0;
  RunOptions run;
};

// The first line of a mutant's file. It tells whether the rest has been edited since.
std::string mutant_header(std::string_view body) {
  return fmt::format("# Made by `render mutate`, which replaces this file unless you edit it ({:08x}).\n",
                     hash_bytes(body) >> 32);
}

void refuse_if_edited(const std::filesystem::path& file) {
  if (!exists(file)) return;
  const std::string text = read_file(file);
  if (!text.starts_with(mutant_header(std::string_view(text).substr(text.find('\n') + 1))))
    throw InputError(file.string() +
                     " exists already and has been edited, so it is left as it is; choose another folder");
}

// A change can stop a code from converging, or leave it only random iteration. Then another is tried.
Mutant sound_mutant(const Scene& parent, const MutateRequest& request, Random& random, FileCache& cache) {
  constexpr int kMostTries = 50;
  for (int tries = 1;; ++tries) {
    Mutant mutant = mutated_scene(parent, request.folder, request.amount, random);
    try {
      const PlacedScene placed = place_scene(
          with_resources(parse_scene(mutant.text, "a mutant", request.folder, {}, &cache), cache));
      const auto is_firm = [](const auto& survey) {
        return survey->attractor->convergence.contracts != Contracts::kOnAverage;
      };
      if (tries > kMostTries / 4 || std::ranges::all_of(placed.surveys, is_firm)) return mutant;
    } catch (const InputError& error) {
      if (tries == kMostTries)
        throw InputError(
            fmt::format("{} changes in a row could not be drawn ({}); lower --amount", tries, error.cause()));
    }
  }
}

// A small, quick render for the sheet. It keeps the scene's aspect ratio, so it shows what the full picture
// would.
Picture small_picture(const std::filesystem::path& file, int cell_size, FileCache& cache) {
  const int side = std::min(cell_size, 400);
  Scene scene = load_input({file}, &cache);
  ImageSettings& image = scene.image;
  const double shrink = std::min(1.0, 1.0 * side / std::max(image.width, image.height));
  for (int* pixels : {&image.width, &image.height}) *pixels = std::max(1, static_cast<int>(*pixels * shrink));
  image.samples = std::min(image.samples, 6);
  Reporter silent;
  return develop(*render_film(scene, silent), tone_for(image));
}

int write_mutants(const MutateRequest& request) {
  Console console(request.run.quiet);
  FileCache cache;
  const bool invents = request.input.file.empty() && request.input.entry.empty();
  if (invents && !request.input.overrides.empty()) throw InputError("--set needs a scene to change");
  const Scene parent = invents ? Scene() : load_input(request.input, &cache);
  if (!invents) place_scene(parent);  // a fault of the parent's is not a mutant's
  check_lettering();

  std::error_code error;
  create_directories(request.folder, error);
  if (error)
    throw InputError(fmt::format("cannot make the folder {}: {}", request.folder.string(), error.message()));
  std::vector<std::filesystem::path> files;
  for (int number = 1; number <= request.count; ++number)
    files.push_back(request.folder / fmt::format("mutant-{:03}.yaml", number));
  const std::filesystem::path sheet = request.folder / "sheet.png";
  check_outputs(files, files_read_by(parent));
  check_outputs({sheet}, files_read_by(parent));
  std::ranges::for_each(files, refuse_if_edited);

  const Stopwatch clock;
  std::vector<SheetCell> cells;
  for (const std::filesystem::path& file : files) {
    Random random(mix(static_cast<std::uint64_t>(request.seed), cells.size()));
    const Mutant mutant =
        invents ? Mutant{invented_scene(random)} : sound_mutant(parent, request, random, cache);
    for (size_t i = 0; cells.empty() && i < mutant.notes.size(); ++i) console.note(mutant.notes[i]);
    write_file(file, mutant_header(mutant.text) + mutant.text);
    SheetCell& cell = cells.emplace_back(SheetCell{file.filename().string()});
    try {
      cell.picture = small_picture(file, sheet_cell_size(files.size()), cache);
    } catch (const InputError& problem) {
      cell.problem = problem.cause();
      console.note(fmt::format("{} is not drawn: {}", cell.label, cell.problem));
    }
    const double done = static_cast<double>(cells.size()) / request.count;
    console.progress(done, clock.seconds() * (1 - done) / done);
  }
  const std::string title =
      invents ? "New codes" : "Mutants of " + (request.input.file.filename() += request.input.entry).string();
  write_picture(sheet, contact_sheet(cells, title), record_for(parent));
  console.status(fmt::format("wrote {} scenes and {}", files.size(), sheet.string()));
  return 0;
}

double amount_argument(const std::string& text) {
  const double amount = parse_number(trimmed(text)).value_or(-1);
  if (amount < 0 || amount > 1) throw InputError("expected a number from 0 to 1");
  return amount;
}

}  // namespace

void add_mutate_command(CliCommand& program) {
  const auto request = std::make_shared<MutateRequest>();
  MutateRequest& settings = *request;
  CliCommand command =
      program.subcommand("mutate", "Write variations of a scene, and a sheet to choose from");
  command.positional("SCENE", "A scene or a Fractint file (default: invent new codes)",
                     store_path(settings.input.file), CliCommand::Times::kAtMostOnce);
  command.option("-o,--output", "DIR", "The folder for the scenes and sheet.png", store_path(settings.folder),
                 CliCommand::Times::kOnce);
  command.option("--count", "N", "How many scenes (default: 12)", [&settings](const std::string& text) {
    settings.count = limited_argument(text, 1, limits::kMutants);
  });
  command.option("--amount", "X", "How far the codes change, from 0 to 1 (default: 0.25)",
                 [&settings](const std::string& text) { settings.amount = amount_argument(text); });
  command.option("--seed", "N", "Another seed gives other scenes", [&settings](const std::string& text) {
    settings.seed = whole_number_argument(text, 0, std::numeric_limits<int>::max());
  });
  command.option("--name", "ENTRY", "The entry of an .ifs file; with no file, a built-in code",
                 [&settings](const std::string& text) { settings.input.entry = text; });
  command.option(
      "--set", "PATH=VALUE", "Override the scene first; repeatable",
      [&settings](const std::string& text) { settings.input.overrides.push_back(text); },
      CliCommand::Times::kAny);
  add_run_options(command, settings.run);
  command.action([request] {
    return status_with_threads(request->run.threads, [&] { return write_mutants(*request); });
  });
}

}  // namespace frond
