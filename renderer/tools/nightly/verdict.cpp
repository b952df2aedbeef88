#include "renderer/tools/nightly/verdict.h"

#include <fmt/core.h>

#include <cmath>
#include <ranges>

#include "renderer/film/picture.h"
#include "renderer/image/image_file.h"
#include "renderer/tools/nightly/markup.h"
#include "scene/base/raster.h"

namespace frond {
namespace {

namespace fs = std::filesystem;

constexpr int kThumbnailWidth = 640;
constexpr int kThumbnailHeight = 360;

// Both files of an image. Either can change alone: exposure is only in the picture, and a faint change
// only in the linear pixels.
struct Rendering {
  Raster linear;
  Picture picture;
};

struct Difference {
  double pixels = 0;  // the share that differ at all
  double rms = 0;     // of the linear difference, over the mean of both images
  Picture picture;    // dark grey where nothing changed, then from violet to yellow
};

int largest_step(const Rgba& a, const Rgba& b) {
  int step = 0;
  for (size_t c = 0; c < a.size(); ++c) step = std::max(step, std::abs(a[c] - b[c]));
  return step;
}

// The heat map's colour for a difference of that many levels. The square root makes a few levels plain to
// see.
Rgba heat_of(int step) {
  static const std::array<Color, 3> kRamp{Color(70, 20, 120), Color(230, 70, 60), Color(255, 245, 140)};
  const float along = 2 * std::sqrt(static_cast<float>(step) / 255);
  const size_t low = along < 1 ? 0 : 1;
  const Color color = kRamp[low] + (kRamp[low + 1] - kRamp[low]) * (along - static_cast<float>(low));
  const auto level = [](float value) { return static_cast<std::uint8_t>(value); };
  return {level(color.x), level(color.y), level(color.z), 255};
}

// A dim copy of the picture, to show where a change lies.
Rgba ghost_of(const Rgba& pixel) {
  const auto grey = static_cast<std::uint8_t>((pixel[0] + pixel[1] + pixel[2]) / 15);
  return {grey, grey, grey, 255};
}

Difference difference_between(const Rendering& before, const Rendering& after) {
  Difference difference{.picture = after.picture};
  const size_t count = after.picture.pixels.size();
  double squares = 0;
  double sum = 0;
  size_t differing = 0;
  for (size_t i = 0; i < count; ++i) {
    const Vec3 was(before.linear.pixels[i]);
    const Vec3 is(after.linear.pixels[i]);
    const int step = largest_step(before.picture.pixels[i], after.picture.pixels[i]);
    const bool differs = step > 0 || was != is;
    differing += differs ? 1 : 0;
    squares += (is - was).length2() / 3;
    sum += (is + was).dot(Vec3(1)) / 6;
    difference.picture.pixels[i] = differs ? heat_of(step) : ghost_of(after.picture.pixels[i]);
  }
  const auto pixels = static_cast<double>(count);
  difference.pixels = static_cast<double>(differing) / pixels;
  const double rms = std::sqrt(squares / pixels) / (sum / pixels);
  difference.rms = std::isfinite(rms) ? rms : 0;  // two black images
  return difference;
}

struct Baseline {
  LastGood good;
  std::string thumbnail;
};

std::optional<Baseline> baseline_of(const std::string& name, const std::vector<NightReport>& history) {
  for (const NightReport& night : std::views::reverse(history)) {
    const SceneReport* scene = find_scene(night, name);
    if (scene == nullptr) continue;
    if (scene->status != SceneStatus::kFailed)
      return Baseline{{night.number, scene->images}, scene->thumbnail};
    if (scene->before) return Baseline{*scene->before, scene->thumbnail};
  }
  return std::nullopt;
}

// Links or copies a file, and returns its new name. A hard link takes no room, but not every file system has
// them.
std::string carried_file(const fs::path& gallery, const fs::path& from, const fs::path& to) {
  fs::remove(gallery / to);
  std::error_code no_link;
  fs::create_hard_link(gallery / from, gallery / to, no_link);
  if (no_link) fs::copy_file(gallery / from, gallery / to);
  return to;
}

LastGood carried_images(LastGood good, const fs::path& gallery, const fs::path& folder) {
  for (size_t i = 0; i < good.images.size(); ++i) {
    NightImage& image = good.images[i];
    image.exr = carried_file(gallery, image.exr, folder / fmt::format("before-{:03}.exr", i + 1));
    image.png = carried_file(gallery, image.png, folder / fmt::format("before-{:03}.png", i + 1));
    image.change.reset();
  }
  return good;
}

Rendering read_rendering(const fs::path& gallery, const NightImage& image) {
  Rendering rendering{read_raster(gallery / image.exr), read_picture(gallery / image.png)};
  if (rendering.linear.pixels.size() != rendering.picture.pixels.size()) {
    throw InputError(image.exr + " and " + image.png + " differ in size");
  }
  return rendering;
}

std::optional<ImageChange> change_between(const Rendering& before, const Rendering& after,
                                          const fs::path& gallery, const fs::path& picture) {
  if (before.picture.width != after.picture.width || before.picture.height != after.picture.height) {
    return ImageChange{};
  }
  const Difference difference = difference_between(before, after);
  if (difference.pixels == 0) return std::nullopt;
  write_picture(gallery / picture, difference.picture);
  return ImageChange{picture, difference.pixels, difference.rms};
}

// Marks the images that changed, and returns whether anything did.
bool mark_changes(std::vector<NightImage>& images, const LastGood& good, const fs::path& gallery,
                  const fs::path& folder) {
  bool changed = images.size() != good.images.size();
  for (size_t i = 0; i < images.size(); ++i) {
    images[i].change =
        i >= good.images.size()
            ? ImageChange{}
            : change_between(read_rendering(gallery, good.images[i]), read_rendering(gallery, images[i]),
                             gallery, folder / fmt::format("difference-{:03}.png", i + 1));
    changed = changed || images[i].change;
  }
  return changed;
}

void note_lost_baseline(SceneReport& scene, const std::exception& error) {
  scene.message += fmt::format("{}the last good image is lost: {}", scene.message.empty() ? "" : "\n",
                               printable(error.what()));
}

}  // namespace

void judge_scene(SceneReport& scene, const fs::path& gallery, const fs::path& folder,
                 const std::vector<NightReport>& history) {
  const Picture whole =
      read_picture(gallery / (scene.sheet.empty() ? scene.images.front().png : scene.sheet));
  scene.thumbnail = folder / "thumbnail.png";
  write_picture(gallery / scene.thumbnail, shrunk(whole, kThumbnailWidth, kThumbnailHeight));

  scene.status = SceneStatus::kNew;
  const std::optional<Baseline> baseline = baseline_of(scene.name, history);
  if (!baseline) return;
  try {
    const bool changed = mark_changes(scene.images, baseline->good, gallery, folder);
    scene.status = changed ? SceneStatus::kChanged : SceneStatus::kSame;
  } catch (const InputError& unreadable) {
    for (NightImage& image : scene.images) image.change.reset();
    note_lost_baseline(scene, unreadable);
  }
  if (scene.status == SceneStatus::kChanged) scene.before = carried_images(baseline->good, gallery, folder);
}

void carry_last_good(SceneReport& scene, const fs::path& gallery, const fs::path& folder,
                     const std::vector<NightReport>& history) {
  const std::optional<Baseline> baseline = baseline_of(scene.name, history);
  if (!baseline) return;
  fs::create_directories(gallery / folder);
  try {
    scene.before = carried_images(baseline->good, gallery, folder);
    if (!fs::is_regular_file(gallery / baseline->thumbnail)) return;
    scene.thumbnail = carried_file(gallery, baseline->thumbnail, folder / "thumbnail.png");
  } catch (const fs::filesystem_error& error) {
    // Any other failure, such as a full disk, must stop the run before it removes the older night.
    if (error.code() != std::errc::no_such_file_or_directory) throw;
    note_lost_baseline(scene, error);
  }
}

}  // namespace frond
