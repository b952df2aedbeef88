#include "renderer/tools/job/sheets.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "renderer/driver/driver.h"
#include "renderer/image/image_file.h"
#include "renderer/image/lettering.h"
#include "renderer/image/sheet.h"
#include "renderer/platform/stopwatch.h"
#include "scene/base/limits.h"
#include "scene/base/text.h"
#include "scene/formats/builtin.h"
#include "scene/yaml/load.h"

namespace frond {
namespace {

// The first output that is not a JPEG, if there is one.
const std::filesystem::path& best_output(const Frame& frame) {
  const auto is_jpeg = [](const auto& path) { return image_format(path) == ImageFormat::kJpeg; };
  return *std::ranges::min_element(frame.outputs, {}, is_jpeg);
}

std::vector<std::string> cell_overrides(size_t cells, const std::vector<std::string>& given) {
  const int side = sheet_cell_size(cells);
  std::vector<std::string> overrides{fmt::format("image.width={}", side),
                                     fmt::format("image.height={}", side * 3 / 4), "image.samples=16"};
  overrides.insert(overrides.end(), given.begin(), given.end());
  return overrides;
}

// Passes on only the notes, each with the name of its entry.
struct EntryReporter : Reporter {
  EntryReporter(Reporter& to, std::string entry) : outer(to), name(std::move(entry)) {}
  void note(const std::string& line) override { outer.note(fmt::format("{}: {}", name, line)); }

  Reporter& outer;
  std::string name;
};

}  // namespace

void write_sweep_sheet(const JobPlan& plan, Reporter& reporter) {
  if (plan.sheet.empty()) throw InputError("only a whole sweep or animation has a contact sheet");
  constexpr size_t kMostFrames = 25;  // of an animation
  const size_t stride = plan.is_animation ? (plan.frames.size() + kMostFrames - 1) / kMostFrames : 1;
  const int side = sheet_cell_size((plan.frames.size() + stride - 1) / stride);
  std::vector<SheetCell> cells;
  Record record = record_for(plan.frames.front().scene);
  record.overrides.clear();
  for (size_t i = 0; i < plan.frames.size(); i += stride) {
    const Frame& frame = plan.frames[i];
    const Picture picture = read_picture(best_output(frame), tone_for(frame.scene.image));
    cells.push_back({fmt::format("{}:  {}", frame.number, frame.label), shrunk(picture, side, side)});
    record.overrides += fmt::format("# frame {}\n{}\n", frame.number, record_for(frame.scene).overrides);
  }
  const std::string title = plan.frames.front().scene.provenance.file.filename().string();
  write_picture(plan.sheet, contact_sheet(cells, title), record);
  reporter.status("wrote " + plan.sheet.string());
}

void write_code_sheet(const SceneInput& input, const std::filesystem::path& output, Reporter& reporter) {
  if (image_format(output) == ImageFormat::kExr) throw InputError("a contact sheet is a .png or a .jpg");
  check_outputs({output}, {input.file});
  const std::vector<NamedFractal> entries = entries_of(input.file);
  const std::vector<std::string> overrides = cell_overrides(entries.size(), input.overrides);
  // A mistake in the overrides is the user's, and must not be shown as a fault of every entry.
  const Scene trial = scene_for_ifs({}, builtin_codes().front().name, overrides);
  enforce(limits::kPixels, static_cast<double>(entries.size() * layout_for(trial).window.area()));
  check_capacity(output, largest_sheet(entries.size(), layout_for(trial).window));

  check_lettering();
  if (trial.image.denoise) require_denoiser(reporter);
  const Stopwatch clock;
  std::vector<SheetCell> cells;
  std::set<std::string> names;
  FileCache cache;
  for (const NamedFractal& entry : entries) {
    SheetCell& cell = cells.emplace_back(SheetCell{entry.name});
    try {
      if (entry.problem) throw InputError(*entry.problem);
      if (!names.insert(lowercase(entry.name)).second) throw InputError("an earlier entry has the same name");
      const Scene scene = scene_for_ifs(input.file, entry.name, overrides, &cache);
      EntryReporter own(reporter, entry.name);
      cell.picture = develop(*render_film(scene, own), tone_for(scene.image));
    } catch (const InputError& error) {
      cell.problem = error.cause();
      reporter.note(fmt::format("{} is not drawn: {}", entry.name, cell.problem));
    }
    const double done = static_cast<double>(cells.size()) / static_cast<double>(entries.size());
    reporter.progress(done, clock.seconds() * (1 - done) / done);
  }
  Record record = record_for(trial);
  record.scene.clear();
  const std::string title = input.file.empty() ? "Built-in codes" : input.file.filename().string();
  write_picture(output, contact_sheet(cells, title), record);
  const auto drawn = std::ranges::count(cells, std::string(), &SheetCell::problem);
  reporter.status(fmt::format("wrote {}: {} of {} codes drawn", output.string(), drawn, cells.size()));
}

}  // namespace frond
