#include "renderer/tools/fit/fitting.h"

#include <fmt/core.h>

#include "renderer/driver/input.h"
#include "renderer/image/image_file.h"
#include "renderer/image/lettering.h"
#include "renderer/image/sheet.h"
#include "renderer/platform/atomic_file.h"
#include "renderer/platform/interrupt.h"
#include "renderer/platform/stopwatch.h"
#include "scene/base/text.h"
#include "scene/fit/fit.h"
#include "scene/fit/silhouette.h"

namespace frond {

namespace {

constexpr std::array<Rgba, 8> kCopyColors{{{200, 85, 61, 255},
                                           {232, 176, 74, 255},
                                           {42, 127, 142, 255},
                                           {76, 154, 106, 255},
                                           {126, 87, 160, 255},
                                           {217, 130, 54, 255},
                                           {70, 110, 190, 255},
                                           {200, 100, 150, 255}}};

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string within(double pixel) {
  return pixel == 1 ? "within a pixel" : fmt::format("within {:.0f} pixels", pixel);
}

std::string report_on(const fit::FitResult& result) {
  const auto& [maps, likeness] = result.fitted;
  const double pixel = result.target.to_picture.a;
  double ratio = 0;
  for (const fit::Map2& map : maps) ratio = std::max<double>(ratio, fit::ratio_of(map));
  const double collage = pixel * fit::collage_distance(result.target, maps);
  return fmt::format(
      "{}, after {}\n"
      "F-score {}: {:.3f} on the shape, and {:.3f} on its outline\n"
      "collage bound: {:.1f} pixels, from a collage that is off by {:.1f} and a ratio of {:.3f}\n"
      "distance from the shape, as measured: {:.1f} pixels\n",
      counted(maps.size(), "map"), counted(static_cast<size_t>(result.rounds), "round"), within(pixel),
      likeness.shape, likeness.outline, collage / (1 - ratio), collage, ratio, pixel * likeness.hausdorff);
}

std::string scene_for(const fit::FitResult& result, int picture_height, const std::string& report) {
  std::string text =
      "# Found by `render fit`. The origin is the picture's lower left corner, and its height is 1.\n";
  for (std::string_view rest = report; !rest.empty(); rest.remove_prefix(rest.find('\n') + 1))
    text += fmt::format("# {}\n", rest.substr(0, rest.find('\n')));
  text +=
      "image: {width: 1280, height: 960, samples: 32}\n"
      "camera: {azimuth: 14, elevation: 9}\n"
      "lights:\n"
      "  - {type: sun, azimuth: -22, elevation: 36, color: \"#fff0d8\", intensity: 1.5, size: 3}\n"
      "sky: {zenith: \"#22324e\", horizon: \"#7f8fa6\"}\n"
      "ground: {material: {color: \"#566178\"}}\n"
      "fog: {half_distance: 25}\n"
      "objects:\n"
      "  - ifs:\n"
      "      maps:\n";
  const fit::Map2& frame = result.target.to_picture;
  for (const fit::Map2& own : result.fitted.maps) {
    const fit::Map2 map = frame * own * inverse(frame);
    const Vec2 offset = Vec2(map.offset) / picture_height;
    text += fmt::format("        - [{:.6f}, {:.6f}, {:.6f}, {:.6f}, {:.6f}, {:.6f}]\n", map.a, map.b, map.c,
                        map.d, offset.x, offset.y);
  }
  text +=
      "      # lift: auto  # gives each copy a layer of its own...\n"
      "    # transform: {scale: [1, 1, 0.05]}  # ...and this keeps the layers close\n"
      "    material:\n"
      "      color: {by: address, palette: [";
  for (const Rgba& c : kCopyColors)
    text += fmt::format("{}\"#{:02x}{:02x}{:02x}\"", text.ends_with('[') ? "" : ", ", c[0], c[1], c[2]);
  return text + "]}\n";
}

// A small picture is enlarged by whole pixels.
Picture fitted_to(const Picture& picture, int side) {
  const int times = side / std::max(picture.width, picture.height);
  if (times < 2) return shrunk(picture, side, side);
  Picture large = filled_picture(times * picture.width, times * picture.height, {});
  for_each_pixel({0, 0, large.width, large.height},
                 [&](int x, int y) { large.at(x, y) = picture.at(x / times, y / times); });
  return large;
}

Picture comparison_of(const fit::FitResult& result, const std::string& title) {
  constexpr Rgba kInk{30, 34, 40, 255}, kFaint{215, 215, 215, 255};
  const fit::Target& target = result.target;
  const auto& [maps, likeness] = result.fitted;
  const Picture blank = filled_picture(target.mask.width, target.mask.height, {255, 255, 255, 255});
  std::array cells{
      SheetCell{"the target", blank}, SheetCell{"the collage: " + counted(maps.size(), "map"), blank},
      SheetCell{fmt::format("the attractor: {:.3f}, outline {:.3f}", likeness.shape, likeness.outline),
                blank}};
  const auto plot = [&](size_t cell, const fit::Point2& point, const Rgba& color) {
    cells[cell].picture.at(target.cell_at(point).x, blank.height - 1 - target.cell_at(point).y) = color;
  };
  for (const fit::Point2& point : target.points) {
    for (size_t cell = 0; cell < cells.size(); ++cell) plot(cell, point, cell == 0 ? kInk : kFaint);
  }
  for (size_t i = 0; i < maps.size(); ++i) {
    for (const fit::Point2& point : target.points)
      plot(1, maps[i](point), kCopyColors[i % kCopyColors.size()]);
  }
  for (const fit::Drawing::Dot& dot : fit::draw_attractor(target, maps, 2).dots) plot(2, dot.point, kInk);
  // Side by side, whatever their shape.
  constexpr int kLabel = 30, kNarrowest = 280;
  const int side = sheet_cell_size(1);
  for (SheetCell& cell : cells) cell.picture = fitted_to(cell.picture, side);
  const int width = std::max(cells[0].picture.width, kNarrowest), height = cells[0].picture.height;
  Picture sheet = filled_picture(3 * width, height + 2 * kLabel, {255, 255, 255, 255});
  draw_text(sheet, {0, 0, sheet.width, kLabel}, title, 15, kInk);
  for (int left = 0; const SheetCell& cell : cells) {
    for_each_pixel({0, 0, cell.picture.width, height}, [&](int x, int y) {
      sheet.at(left + (width - cell.picture.width) / 2 + x, kLabel + y) = cell.picture.at(x, y);
    });
    draw_text(sheet, {left, kLabel + height, width, kLabel}, cell.label, 13, kInk);
    left += width;
  }
  return sheet;
}

fit::Silhouette silhouette_in(const std::filesystem::path& file, bool invert) {
  const Picture picture = read_upright_picture(file);
  try {
    return fit::find_silhouette(picture.pixels, picture.width, picture.height, invert);
  } catch (const InputError& error) {
    throw InputError("cannot fit " + file.string() + ": " + error.cause());
  }
}

std::filesystem::path backup_of(const std::filesystem::path& file) { return file.string() + ".bak"; }

// The scene may have been edited since the last fit, so it is copied to FILE.bak. That may hold the edits of
// the time before, so it moves on to FILE.bak.1, or the next number that is free.
void keep_old_scene(const std::filesystem::path& scene, Reporter& reporter) {
  const std::filesystem::path backup = backup_of(scene);
  if (std::filesystem::exists(backup)) {
    int number = 1;
    const auto numbered = [&] { return fmt::format("{}.{}", backup.string(), number); };
    while (std::filesystem::exists(numbered())) ++number;
    std::filesystem::rename(backup, numbered());
  }
  std::filesystem::copy_file(scene, backup);
  reporter.status("kept the old " + scene.string() + " as " + backup.string());
}

}  // namespace

void run_fit(const FitJob& job, Reporter& reporter) {
  const Stopwatch clock;
  const std::string kind = extension_of(job.scene);
  if (kind != ".yaml" && kind != ".yml")
    throw InputError("cannot write " + job.scene.string() + ": expected a name that ends in .yaml");
  const std::filesystem::path comparison = job.scene.parent_path() / (job.scene.stem().string() + "-fit.png");
  check_outputs({job.scene, comparison}, {job.picture});
  if (std::filesystem::is_regular_file(job.scene)) check_outputs({backup_of(job.scene)}, {job.picture});
  check_lettering();
  const fit::Silhouette silhouette = silhouette_in(job.picture, job.invert);
  for (const std::string& note : silhouette.notes) reporter.note(note);

  const InterruptGuard guard(InterruptGuard::Response::kRemember);
  // The last refinement and the writing must fit in the time too. They take longer for a large shape.
  const double limit = job.time_limit.value_or(job.rounds ? kInfinity : 60);
  const double for_size = std::min({5e-6 * static_cast<double>(count_of(silhouette.mask)), 1.5, limit / 2});
  const double reserve = std::clamp(0.15 * limit, for_size, 5.0), deadline = limit - reserve;
  if (clock.seconds() > deadline)
    reporter.note(fmt::format("reading the picture took {:.1f} s, so --time-limit leaves no time to search",
                              clock.seconds()));
  double told = -1;
  reporter.status("fitting " + job.picture.string());
  const auto keep_going = [&](int rounds, const fit::Fitted& best, double pixel) {
    const double now = clock.seconds(),
                 done = std::max(now / deadline, job.rounds ? 1.0 * rounds / *job.rounds : 0);
    if (const double score = best.likeness.shape + best.likeness.outline; score > told + 0.05) {
      told = score;
      reporter.status(fmt::format("{:.0f} s: {} maps score {:.3f}, and {:.3f} on the outline, {}", now,
                                  best.maps.size(), best.likeness.shape, best.likeness.outline,
                                  within(pixel)));
    }
    if (done < 1) reporter.progress(done, now * (1 - done) / done);
    return done < 1;
  };
  const auto must_stop = [&] { return clock.seconds() >= deadline || InterruptGuard::interrupted(); };
  const auto must_finish = [&] { return clock.seconds() >= limit - std::max(0.6 * for_size, 0.2 * reserve); };
  const fit::FitResult result =
      fit::fit_code(silhouette.mask, {job.maps, job.seed, keep_going, must_stop, must_finish});

  const std::string report = report_on(result);
  if (std::filesystem::is_regular_file(job.scene)) keep_old_scene(job.scene, reporter);
  write_file(job.scene, scene_for(result, silhouette.mask.height, report));
  write_picture(comparison, comparison_of(result, job.picture.filename().string()));
  if (InterruptGuard::interrupted()) reporter.note("interrupted, so this is the best so far");
  reporter.status("wrote " + job.scene.string() + " and " + comparison.string());
  reporter.result(report);
}

}  // namespace frond
